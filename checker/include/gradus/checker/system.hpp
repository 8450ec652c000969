// Running a model: its instances, views of its states, and its moves.
#pragma once

#include "gradus/base/budget.hpp"
#include "gradus/base/count.hpp"
#include "gradus/base/natural.hpp"
#include "gradus/base/sorted.hpp"
#include "gradus/base/time.hpp"
#include "gradus/semantics/condition.hpp"
#include "gradus/semantics/formulas.hpp"
#include "gradus/semantics/system.hpp"
