sonomorph_add_tests(db sonomorph-db)
set_tests_properties(EmbeddingTest PROPERTIES FIXTURES_REQUIRED model)
