from hazardmap.cli import main

main()
