"""Bodies to draw, and what a picture holds."""

from xml.etree import ElementTree

BODIES = [{"disc": [0, 0, 1]}, {"polygon": [[4, 0], [6, 0], [5, 2]]}, {"point": [3, 4]}]


def texts(svg_text):
    return [text.text for text in ElementTree.fromstring(svg_text).findall(".//{*}text")]


def labelled(axes, label):
    return [artist for artist in (*axes.patches, *axes.collections) if artist.get_label() == label]
