#include "core/system/FileHandle.h"

#include <unistd.h>

namespace sonomorph::system {

FileHandle::~FileHandle() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

} // namespace sonomorph::system
