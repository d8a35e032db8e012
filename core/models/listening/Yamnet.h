#pragma once

#include "core/models/listening/ListeningModel.h"

namespace sonomorph::listening {

/// YAMNet hears the sounds, and all-MiniLM-L6-v2 leads from words to its classes.
const ModelDescription& yamnetDescription();

} // namespace sonomorph::listening
