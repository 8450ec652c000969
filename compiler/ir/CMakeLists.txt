gradus_find_library(utf8proc HEADER utf8proc.h NAMES utf8proc utf8proc_static)
gradus_library(ir PRIVATE utf8proc)
target_compile_definitions(gradus_ir PRIVATE $<$<BOOL:${GRADUS_STATIC}>:UTF8PROC_STATIC>)
