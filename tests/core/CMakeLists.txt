sonomorph_add_tests()
