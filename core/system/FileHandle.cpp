#include "core/system/FileHandle.h"

#include <unistd.h>

namespace sonomorph {

FileHandle::~FileHandle() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

} // namespace sonomorph
