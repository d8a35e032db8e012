#pragma once

#include "ui/session/Records.h"

#include <QWidget>

class QLabel;
class QListWidget;

namespace sonomorph::ui {

/// Every descriptor of a sound, with its value, its meaning and its curve over the file. The curves
/// are not stored, so the file is analysed again while the list is in view.
class DescriptorList : public QWidget {
    Q_OBJECT

public:
    explicit DescriptorList(QWidget* parent = nullptr);

    /// The focus must hold a sound.
    void showSound(const Focus& focus);

    /// By `Descriptor::slot`; empty until they have been traced.
    const std::vector<std::vector<float>>& curves() const { return curves_; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    class Delegate;

    void refresh();
    void explain();

    Focus focus_;
    std::optional<std::uint64_t> tracedHash_;
    std::vector<std::vector<float>> curves_;
    QListWidget* list_;
    QLabel* explanation_;
    JobThread jobs_;
};

} // namespace sonomorph::ui
