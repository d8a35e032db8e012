#pragma once

#include "db/search/query/Results.h"

#include <QWidget>

class QBoxLayout;
class QComboBox;
class QLabel;

namespace sonomorph::ui {

class ClassRow;
class DurationRange;
class SketchPad;

/// The part of the query that says what shape a sound should have: icons, duration and sketch.
class ShapePanel : public QWidget {
    Q_OBJECT

public:
    explicit ShapePanel(QWidget* parent = nullptr);

    void showQuery(const db::Query& query);
    void showCounts(const db::Results& results);
    /// Highlights the classes that were detected in an imitation.
    void showHeard(const morphology::Shape& shape);

signals:
    void edited(const sonomorph::db::Query& query);
    void exampleWanted(sonomorph::morphology::Profile profile,
                       sonomorph::morphology::ClassIndex classIndex);

private:
    void addRows(QBoxLayout& layout, std::span<const morphology::Profile> profiles);
    void addDuration(QBoxLayout& layout);
    void addNote(QBoxLayout& layout);
    void addSketch(QBoxLayout& layout);

    db::Query query_;
    bool hasSounds_ = false;
    morphology::PerProfile<ClassRow*> rows_;
    DurationRange* duration_ = nullptr;
    QLabel* durationText_ = nullptr;
    QComboBox* note_ = nullptr;
    SketchPad* pad_ = nullptr;
};

} // namespace sonomorph::ui
