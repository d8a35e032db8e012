#include "core/models/installation/Installer.h"

#include "core/base/Cancelled.h"
#include "core/base/system/FileLock.h"
#include "core/base/system/Files.h"
#include "core/models/installation/Download.h"
#include "core/models/listening/InstalledModel.h"

#include <cstdlib>
#include <fstream>

namespace sonomorph::installation {
namespace {

namespace fs = std::filesystem;

fs::path besideModel(std::string_view suffix) {
    return listening::modelFolder().concat(suffix);
}

std::string addressOf(const listening::ModelFile& file, std::string mirror) {
    if (const char* const usual = std::getenv("SONOMORPH_MODEL_MIRROR"); usual != nullptr) {
        mirror = mirror.empty() ? usual : mirror;
    }
    if (mirror.empty()) {
        return std::string(file.address);
    }
    return mirror.append(mirror.ends_with('/') ? "" : "/")
        .append(file.entry.empty() ? file.name : file.address.substr(file.address.rfind('/') + 1));
}

void recognise(const fs::path& path, Plan& plan) {
    for (Source& source : plan.sources) {
        if (source.found.empty() &&
            (inference::readCheckedFile(path, source.file.checksum) ||
             (!source.file.entry.empty() &&
              inference::readCheckedFile(path, source.file.archiveChecksum)))) {
            source.found = path;
        }
    }
}

void writeFile(const fs::path& path, std::string_view bytes) {
    if (!(std::ofstream(path, std::ios::binary) << bytes << std::flush)) {
        throw std::runtime_error("cannot write " + path.string() + "; is the disk full?");
    }
    system::flushToDisk(path);
}

/// Copies a verified file into `folder`, extracting it first if `published` is its archive.
bool unpack(const listening::ModelFile& file, const fs::path& published, const fs::path& folder) {
    std::optional<std::string> bytes = inference::readCheckedFile(published, file.checksum);
    if (!bytes && !file.entry.empty() &&
        inference::readCheckedFile(published, file.archiveChecksum)) {
        bytes = inference::readZipEntry(published, file.entry);
    }
    if (bytes) {
        writeFile(folder / file.name, *bytes);
    }
    return bytes.has_value();
}

void fill(const fs::path& folder, const Plan& plan, const std::function<bool(std::size_t)>& goOn) {
    const fs::path fetched = folder / "download";
    std::size_t done = 0;
    for (const auto& [file, found, address] : plan.sources) {
        if (found.empty()) {
            const Result<std::string> bytes =
                download(address, file.publishedChecksum().sizeBytes,
                         [&](std::size_t soFar) { return goOn(done + soFar); });
            done += bytes ? bytes->size() : 0;
            if (!goOn(done)) {
                throw Cancelled();
            }
            if (!bytes) {
                throw std::runtime_error("cannot fetch " + address + " (" + bytes.failure().reason +
                                         "); try again, or get it elsewhere and install from its "
                                         "folder");
            }
            writeFile(fetched, *bytes);
        }
        if (!unpack(file, found.empty() ? fetched : found, folder)) {
            throw std::runtime_error((found.empty() ? address : found.string()) +
                                     " has the wrong checksum; try again, or another source");
        }
    }
    fs::remove(fetched);
    listening::currentModel().open(folder)->prepare();
    if (!goOn(done)) {
        throw Cancelled();
    }
}

/// A folder that is there only while one installation or removal runs.
class Workplace {
public:
    Workplace() : lock_(besideModel(".lock"), 0), path_(besideModel(".partial")) {
        fs::create_directories(path_.parent_path());
        lock_.lock();
        fs::remove_all(path_);
        fs::create_directory(path_);
    }
    ~Workplace() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }
    Workplace(const Workplace&) = delete;
    Workplace& operator=(const Workplace&) = delete;

    const fs::path& path() const { return path_; }

    /// Moves the installed model away atomically, so that no partial model is ever in place.
    bool takeInstalledModel() const {
        const bool isThere = fs::exists(fs::symlink_status(listening::modelFolder()));
        if (isThere) {
            fs::rename(listening::modelFolder(), path_ / "old");
        }
        return isThere;
    }

private:
    system::FileLock lock_;
    fs::path path_;
};

} // namespace

std::size_t Plan::bytesToFetch() const {
    std::size_t bytes = 0;
    for (const Source& source : sources) {
        bytes += source.found.empty() ? source.file.publishedChecksum().sizeBytes : 0;
    }
    return bytes;
}

Result<Plan> planInstallation(const fs::path& from, const std::string& mirror) {
    constexpr int deepestFolder = 6;
    Plan plan;
    for (const listening::ModelFile& file : listening::neededModelFiles()) {
        plan.sources.push_back({file, {}, addressOf(file, mirror)});
        recognise(listening::modelFolder() / file.name, plan);
    }
    plan.isDone = listening::isModelInstalled() && listening::damagedModelFiles().empty();
    if (from.empty()) {
        return plan;
    }
    std::error_code error;
    fs::recursive_directory_iterator entry(from, fs::directory_options::skip_permission_denied,
                                           error);
    if (error) {
        return Failure{"cannot read the folder " + from.string() + " (" + error.message() + ")"};
    }
    for (; !error && entry != fs::end(entry) && plan.bytesToFetch() > 0; entry.increment(error)) {
        recognise(entry->path(), plan);
        if (entry.depth() >= deepestFolder) {
            entry.disable_recursion_pending();
        }
    }
    return plan;
}

std::optional<Failure> install(const Plan& plan, const std::function<bool(std::size_t)>& goOn) {
    try {
        const Workplace workplace;
        const fs::path fresh = workplace.path() / "new";
        fs::create_directory(fresh);
        fill(fresh, plan, goOn);
        workplace.takeInstalledModel();
        fs::rename(fresh, listening::modelFolder());
    } catch (const std::runtime_error& error) {
        return Failure{std::string("nothing was installed: ") + error.what()};
    }
    return std::nullopt;
}

bool removeModel() {
    return fs::exists(listening::modelFolder().parent_path()) && Workplace().takeInstalledModel();
}

} // namespace sonomorph::installation
