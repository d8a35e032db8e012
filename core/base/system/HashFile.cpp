#include "core/base/system/Files.h"
#include "core/base/system/ReadOnlyFile.h"

#include <algorithm>
#include <memory>
#include <xxhash.h>

namespace sonomorph::system {

Result<std::uint64_t> hashFile(const std::filesystem::path& path,
                               const std::function<bool()>& goOn) {
    const Result<ReadOnlyFile> file = ReadOnlyFile::open(path);
    if (!file) {
        return file.failure();
    }
    const std::unique_ptr<XXH3_state_t, XXH_errorcode (*)(XXH3_state_t*)> state(XXH3_createState(),
                                                                                XXH3_freeState);
    XXH3_64bits_reset(state.get());
    std::vector<char> block(std::size_t{1} << 17);
    for (std::uint64_t done = 0; done < file->size(); done += block.size()) {
        block.resize(std::min<std::uint64_t>(block.size(), file->size() - done));
        if (!goOn()) {
            return Failure{"cancelled"};
        }
        if (std::string fault; file->read(done, block, fault) < block.size()) {
            return Failure{"cannot read the file: " + fault};
        }
        XXH3_64bits_update(state.get(), block.data(), block.size());
    }
    return XXH3_64bits_digest(state.get());
}

} // namespace sonomorph::system
