// Results as text, JSON, SARIF, JUnit and HTML.
#pragma once

#include "gradus/output/escape.hpp"
#include "gradus/output/json_step.hpp"
#include "gradus/output/report.hpp"
