# 500 bin packing instances in two dimensions.
name: bins2
families: [bins2d]
