# Read after project() by scripts/test-windows. Only what the tests spend their time in is optimised.
cmake_language(DEFER CALL target_compile_options allot_objects PRIVATE -O2)
cmake_language(DEFER CALL target_compile_options test_support PRIVATE -O1)
