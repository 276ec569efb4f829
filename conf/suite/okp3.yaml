# The paper's OKP-3: 150 random knapsacks in three dimensions.
name: okp3
families: [okp3d]
