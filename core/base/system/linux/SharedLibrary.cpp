#include "core/base/system/SharedLibrary.h"

#include <dlfcn.h>

namespace sonomorph::system {

SharedLibrary::SharedLibrary(const char* fileName) : handle_(dlopen(fileName, RTLD_LAZY)) {}

void* SharedLibrary::addressOf(const char* name) const {
    return handle_ == nullptr ? nullptr : dlsym(handle_, name);
}

} // namespace sonomorph::system
