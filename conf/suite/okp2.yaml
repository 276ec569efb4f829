# The paper's OKP-2: 150 random knapsacks in two dimensions.
name: okp2
families: [okp2d]
