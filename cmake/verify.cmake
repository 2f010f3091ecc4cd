# Checks every kernel against reference/, and times the two, for the program, tests and benchmarks.

tabsketch_embed(known_answers_bytes.inc tools/verify/known_answers.json)

file(GLOB verify_sources CONFIGURE_DEPENDS tools/verify/*.cc tools/report/*.cc)
add_library(tabsketch_verify STATIC ${verify_sources})
tabsketch_batch_by_folder(tabsketch_verify)
target_include_directories(tabsketch_verify PUBLIC ${PROJECT_SOURCE_DIR}
  PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(tabsketch_verify PUBLIC tabsketch Threads::Threads
  tabsketch::xxhash tabsketch::utf8proc PRIVATE tabsketch::highway)
target_compile_definitions(tabsketch_verify PRIVATE TABSKETCH_VERSION="${PROJECT_VERSION}")
