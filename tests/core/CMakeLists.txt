sonomorph_add_tests()
target_link_libraries(TextTest PRIVATE sqlite3)
target_link_libraries(ChunksTest PRIVATE sndfile)
target_link_libraries(KernelsTest PRIVATE hwy)
