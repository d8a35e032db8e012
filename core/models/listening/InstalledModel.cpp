#include "core/models/listening/InstalledModel.h"

#include "core/base/system/Files.h"
#include "core/models/inference/SystemRuntime.h"
#include "core/models/listening/Yamnet.h"

namespace sonomorph::listening {

const ModelDescription& currentModel() {
    return yamnetDescription();
}

std::filesystem::path modelFolder() {
    return system::userDataFolder() / "sonomorph" / "models" / currentModel().space.name;
}

bool isModelInstalled() {
    std::error_code ignored;
    return std::filesystem::is_directory(modelFolder(), ignored);
}

std::vector<ModelFile> neededModelFiles() {
    std::vector<ModelFile> files(currentModel().files.begin(), currentModel().files.end());
    if (!inference::systemRuntime()) {
        files.push_back(currentModel().runtime);
    }
    return files;
}

std::vector<std::string> damagedModelFiles() {
    std::vector<std::string> damaged;
    for (const ModelFile& file : neededModelFiles()) {
        if (!inference::readCheckedFile(modelFolder() / file.name, file.checksum)) {
            damaged.emplace_back(file.name);
        }
    }
    return damaged;
}

std::unique_ptr<ListeningModel> openInstalledModel() {
    if (!isModelInstalled()) {
        throw ModelUnusable(
            "the listening model is not installed; get it with: sonomorph-cli model install");
    }
    return currentModel().open(modelFolder());
}

std::string readModelFile(const std::filesystem::path& folder, const ModelFile& file) {
    std::optional<std::string> bytes =
        inference::readCheckedFile(folder / file.name, file.checksum);
    if (!bytes) {
        throw ModelUnusable("the listening model is damaged (" + std::string(file.name) +
                            "); mend it with: sonomorph-cli model install");
    }
    return std::move(*bytes);
}

std::filesystem::path runtimeFor(const std::filesystem::path& folder) {
    if (const std::optional<std::filesystem::path>& ofSystem = inference::systemRuntime()) {
        return *ofSystem;
    }
    readModelFile(folder, currentModel().runtime);
    return folder / currentModel().runtime.name;
}

} // namespace sonomorph::listening
