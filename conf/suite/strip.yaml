# 600 strips in two dimensions: the ten classes, and perfect packings.
name: strip
families: [strip2d, perfect2d]
