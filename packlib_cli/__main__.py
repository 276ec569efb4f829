from packlib_cli import main

main()
