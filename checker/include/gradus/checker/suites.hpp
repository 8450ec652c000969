// Generating tests, and writing them.
#pragma once

#include "gradus/testing/devs.hpp"
#include "gradus/testing/render.hpp"
#include "gradus/testing/suite.hpp"
#include "gradus/testing/testgen.hpp"
