set(MANYFRONT_SANITIZERS -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)

# Warnings and floating-point rules shared by every target of the project.
function(manyfront_compile_options target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 /fp:precise $<$<BOOL:${MANYFRONT_WERROR}>:/WX>)
  else()
    # Only explicit fma() calls fuse, so that a formula rounds alike wherever it is inlined.
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-math-errno
      $<$<BOOL:${MANYFRONT_WERROR}>:-Werror>)
  endif()
  if(MANYFRONT_SANITIZE)
    target_compile_options(${target} PRIVATE ${MANYFRONT_SANITIZERS} -O1 -g1)
  endif()
endfunction()
