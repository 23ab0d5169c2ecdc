from agglom.cli import main

main()
