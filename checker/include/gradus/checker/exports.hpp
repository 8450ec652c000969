// Pictures and SMV.
#pragma once

#include "gradus/output/diagram.hpp"
#include "gradus/output/smv.hpp"
#include "gradus/output/statechart.hpp"
