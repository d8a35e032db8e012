#include "core/base/PerThread.h"

#include <cxxabi.h>

extern "C" void* __dso_handle; // NOLINT(readability-identifier-naming): the linker's name

namespace sonomorph {

void callAtThreadExit(void (*function)(void*), void* argument) {
    abi::__cxa_thread_atexit(function, argument, static_cast<void*>(&__dso_handle));
}

} // namespace sonomorph
