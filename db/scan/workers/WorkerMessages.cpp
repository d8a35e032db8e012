#include "db/scan/workers/WorkerMessages.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "core/models/listening/InstalledModel.h"

namespace sonomorph::db {

std::string workerGreeting() {
    const similarity::Space space = listening::currentModel().space;
    return pack(std::string(SONOMORPH_VERSION), metadata::headersVersion, analysis::analysisVersion,
                sizeof(analysis::Part), descriptors::summaryKeys().size(), std::string(space.name),
                space.version);
}

void wire::takeBytes(std::string_view& bytes, void* destination, std::size_t size) {
    bytes.copy(static_cast<char*>(destination), size);
    bytes = bytes.substr(size);
}

} // namespace sonomorph::db
