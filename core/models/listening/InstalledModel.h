#pragma once

#include "core/models/listening/ListeningModel.h"

namespace sonomorph::listening {

/// The model that this release installs and uses.
const ModelDescription& currentModel();

/// Where this user's copy of it lies. The folder is there only while the model is installed.
std::filesystem::path modelFolder();

bool isModelInstalled();

/// The model's own files, and then its runtime unless the system has one.
std::vector<ModelFile> neededModelFiles();

/// Reads all the needed files, and names those that are absent or changed.
std::vector<std::string> damagedModelFiles();

/// Throws ModelUnusable if it is not installed.
std::unique_ptr<ListeningModel> openInstalledModel();

/// Throws ModelUnusable if the file is absent or changed.
std::string readModelFile(const std::filesystem::path& folder, const ModelFile& file);

/// The system's ONNX Runtime, or else the one in the folder. Throws ModelUnusable if that is absent
/// or changed, since a damaged library would crash the program that loads it.
std::filesystem::path runtimeFor(const std::filesystem::path& folder);

} // namespace sonomorph::listening
