// Checking specs, and reading the results.
#pragma once

#include "gradus/engine/checker.hpp"
#include "gradus/engine/steps.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/output/regions.hpp"
#include "gradus/output/remarks.hpp"
#include "gradus/output/sequence.hpp"
