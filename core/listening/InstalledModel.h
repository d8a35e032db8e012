#pragma once

#include "core/listening/ListeningModel.h"

namespace sonomorph::listening {

/// The model that this release installs and uses.
const ModelDescription& currentModel();

/// Where this user's copy of it lies. The folder is there only while the model is installed.
std::filesystem::path modelFolder();

bool isModelInstalled();

/// Reads all its files, and names those that are absent or changed.
std::vector<std::string> damagedModelFiles();

/// Throws ModelUnusable if it is not installed.
std::unique_ptr<ListeningModel> openInstalledModel();

/// Throws ModelUnusable if the file is absent or changed.
std::string readModelFile(const std::filesystem::path& folder, const ModelFile& file);

} // namespace sonomorph::listening
