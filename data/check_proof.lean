/-
Has Lean's verified LRAT checker confirm a folder with a proof of chiro's:

    lean --run check_proof.lean FOLDER

The status is 0 just if every part is accepted. The parts of a split proof are unpacked by `gzip`.
-/
import Std.Tactic.BVDecide
open Std.Sat Std.Tactic.BVDecide System

/-- The clauses of a DIMACS file, or the cubes of `cubes.txt`, one on each line. -/
def rows (file : FilePath) : IO (Array (List Int)) := do
  let lines := (← IO.FS.lines file).filter fun line => !(line.startsWith "c" || line.startsWith "p")
  lines.mapM fun line => do
    let some numbers := ((line.splitOn " ").filter (· != "a")).mapM String.toInt?
      | throw (.userError s!"{file}: cannot read the line {line}")
    unless numbers.getLast? == some 0 && !numbers.dropLast.contains 0 do
      throw (.userError s!"{file}: expected one 0, at the end of the line {line}")
    return numbers.dropLast

/-- Lean counts variables from 0. -/
def clause (literals : List Int) : CNF.Clause Nat :=
  literals.map fun literal => (literal.natAbs - 1, literal > 0)

def refute (clauses : Array (CNF.Clause Nat)) (file : FilePath) : IO Unit := do
  let text ← if file.extension == some "gz"
    then String.toUTF8 <$> IO.Process.run { cmd := "gzip", args := #["-dc", "--", file.toString] }
    else IO.FS.readBinFile file
  unless LRAT.check (← IO.ofExcept (LRAT.parseLRATProof text)) ⟨clauses⟩ do
    throw (.userError s!"{file}: rejected")

def main (arguments : List String) : IO Unit := do
  let [name] := arguments | throw (.userError "give one folder")
  let folder : FilePath := name
  let formula := (← rows (folder / "formula.cnf")).map clause
  if ← (folder / "proof.lrat").pathExists then
    refute formula (folder / "proof.lrat")
  else
    let cubes ← rows (folder / "cubes.txt")
    refute (formula ++ cubes.map fun cube => clause (cube.map (-·))) (folder / "cover.lrat")
    for (cube, k) in cubes.zipIdx do
      refute (formula ++ cube.toArray.map (clause [·])) (folder / "parts" / s!"{k}.lrat.gz")
  IO.println "accepted"
