#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Dispatch.h"
#include "app/cli/frame/Output.h"
#include "core/base/system/Console.h"
#include "db/scan/workers/Worker.h"
#include "db/scan/workers/WorkerProcess.h"

int main(int count, char** values) {
    using namespace sonomorph;
    using namespace sonomorph::cli;
    try {
        const std::vector<std::string> words = system::beginProgram(count, values);
        if (words.size() == 1 && words.front() == "worker" && db::serveAsWorker()) {
            return 0;
        }
        db::useOwnProgramAsWorker();
        const ExitCode code = dispatch(allCommands(), words);
        flushOutput();
        return static_cast<int>(code);
    } catch (const std::exception& error) {
        printWarning(error.what());
        return static_cast<int>(ExitCode::Failed);
    }
}
