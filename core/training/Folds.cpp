#include "core/training/Folds.h"

#include "core/training/classifiers/CrossValidation.h"

#include <map>

namespace sonomorph::training {

std::vector<std::size_t> foldsOfSounds(std::span<const LabelledSound> sounds,
                                       const Material& material,
                                       std::optional<std::size_t> groupCell,
                                       std::size_t foldCount) {
    learning::Examples all;
    all.classCount = material.examples.classCount + 1;
    all.labels.assign(sounds.size(), material.examples.classCount);
    for (std::size_t row = 0; row < material.originals; ++row) {
        all.labels[material.examples.groups[row]] = material.examples.labels[row];
    }
    // A file that is listed twice is a group as well.
    std::map<std::string, std::size_t> groups;
    for (const LabelledSound& sound : sounds) {
        const bool hasGroup = groupCell && !sound.cells[*groupCell].empty();
        const std::string key = hasGroup ? sound.cells[*groupCell] : sound.path.string();
        all.groups.push_back(groups.try_emplace(key, groups.size()).first->second);
    }
    return classifiers::stratifiedFolds(all, foldCount);
}

learning::Examples examplesOutside(const Material& material, std::span<const std::size_t> folds,
                                   std::size_t fold) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < material.examples.size(); ++row) {
        const std::size_t sound = material.examples.groups[row];
        if (sound == Material::noSound || folds[sound] != fold) {
            rows.push_back(row);
        }
    }
    return learning::withRows(material.examples, rows);
}

} // namespace sonomorph::training
