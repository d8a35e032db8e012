#include "core/base/system/FileHandle.h"

#include <unistd.h>

namespace sonomorph::system {

FileHandle::~FileHandle() {
    if (*this) {
        ::close(native_);
    }
}

} // namespace sonomorph::system
