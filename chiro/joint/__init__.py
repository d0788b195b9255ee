"""The few jobs that use both engines, enumeration and SAT, which never import each other."""
