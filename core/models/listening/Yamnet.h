#pragma once

#include "core/models/listening/ListeningModel.h"

namespace sonomorph::listening {

/// YAMNet embeds the sounds, and all-MiniLM-L6-v2 maps words to YAMNet's classes.
const ModelDescription& yamnetDescription();

} // namespace sonomorph::listening
