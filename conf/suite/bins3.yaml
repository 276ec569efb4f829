# 400 bin packing instances in three dimensions.
name: bins3
families: [bins3d]
