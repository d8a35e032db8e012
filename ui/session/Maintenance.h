#pragma once

#include "db/engine/SavedSearches.h"
#include "db/engine/history/Steps.h"
#include "db/store/sounds/Folders.h"
#include "db/store/sounds/Status.h"
#include "ui/session/LibraryThread.h"

#include <QPointer>

namespace sonomorph::ui {

/// What the library holds, apart from the sounds themselves.
struct Overview {
    db::LibraryStatus status;
    std::vector<db::Folder> folders;
    std::vector<db::NameCount> tags;
    std::vector<db::NameCount> collections;
    std::vector<db::SavedSearch> savedSearches;
    bool hasListeningModel = false;
    std::filesystem::path demoFolder; ///< empty unless the demo sounds are installed
};

QStringList namesOf(const std::vector<db::NameCount>& entries);

/// Keeps the overview up to date, and does the chores that concern the library as a whole.
class Maintenance : public QObject {
    Q_OBJECT

public:
    explicit Maintenance(LibraryFile& file);

    const Overview& overview() const { return overview_; }
    void refresh();

    /// Runs `engine.read(function, arguments...)` off the window's thread. `done` gets the result,
    /// unless `receiver` is gone by then.
    void fetch(QObject* receiver, const auto& done, auto function, const auto&... arguments) {
        thread_.postDispensable([=, guard = QPointer(receiver)](db::Engine& library) {
            return [guard, done, value = library.read(function, arguments...)] {
                if (!guard.isNull()) {
                    done(value);
                }
            };
        });
    }

    using Paths = std::vector<std::filesystem::path>;
    void sortOut(Paths paths, std::function<void(const Paths& folders, const Paths& files)> done);

    void relocate(const std::filesystem::path& from, const std::filesystem::path& to);
    void remove(const std::filesystem::path& folder);
    void purge();
    void importCategoryList(const std::filesystem::path& file);
    void exportTo(const std::filesystem::path& file);
    void merge(const std::filesystem::path& other);
    void backUpTo(const std::filesystem::path& file);
    void save(const std::string& name, const db::Query& query);
    void forgetSearch(const std::string& name);

    bool isIdle() const { return thread_.isIdle(); }

signals:
    void overviewChanged(const sonomorph::ui::Overview& overview);
    void relocated(const std::filesystem::path& to);
    /// A chore has taken a step that can be undone.
    void stepTaken(const QString& title, const sonomorph::db::Applied& applied);
    void mergeConflicted(const QStringList& conflicts);
    /// A chore is done.
    void reported(const QString& outcome);
    void failed(const QString& reason);

private:
    void doChore(std::function<QString(db::Engine&)> chore);
    void noteStep(const QString& title, std::optional<db::StepId> step);

    Overview overview_;
    LibraryThread thread_;
};

} // namespace sonomorph::ui
