#pragma once

#include "db/search/query/Query.h"

#include <QWidget>

namespace sonomorph::ui {

class ClassButton;

/// The classes of one profile, as icons with names and counts, of which any may be switched on or
/// left out.
class ClassRow : public QWidget {
    Q_OBJECT

public:
    explicit ClassRow(morphology::Profile profile, QWidget* parent = nullptr);

    void setChosen(db::ClassSet classes, db::ClassSet leftOut);
    /// Marks the class that was detected in an imitation.
    void setHeard(std::optional<morphology::ClassIndex> heard);
    void setCounts(const std::array<std::size_t, morphology::maxClassCount>& counts);

signals:
    void chosen(sonomorph::db::ClassSet classes, sonomorph::db::ClassSet leftOut);
    void exampleWanted(sonomorph::morphology::ClassIndex classIndex);

private:
    std::vector<ClassButton*> buttons_;
    db::ClassSet chosen_;
    db::ClassSet leftOut_;
};

} // namespace sonomorph::ui
