# The five instances that the paper lists.
name: okp
sources: [okp]
published: true
