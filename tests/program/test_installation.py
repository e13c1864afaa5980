"""Install the build, and build a user's project against it."""

import os
import shutil
import subprocess

from support import ROOT, ProgramTest, columns, relative, section, spectrum

BUILD = os.environ.get("POLARITON_BUILD_DIR", ROOT / "build")


class Installation(ProgramTest):
    def call(self, *words):
        done = subprocess.run(words, cwd=self.scratch, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_installed_package_runs_and_can_be_extended(self):
        prefix = self.scratch / "installed"
        self.call("cmake", "--install", BUILD, "--prefix", prefix)
        result = self.run_case(prefix / "share/polariton/parameter_files/gated_sheet.prm",
                               program=prefix / "bin/polariton")
        self.assertIn(".png", self.call(prefix / "bin/polariton-plot", result.folder))

        project = shutil.copytree(prefix / "share/polariton/extension", self.scratch / "project")
        self.call("cmake", "-S", project, "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}",
                  "-DCMAKE_CXX_FLAGS=-g0")
        self.call("cmake", "--build", "build")
        program = self.scratch / "build/coated_disk"
        case = project / "coated_disk.prm"
        extended = self.run_case(case, program=program)
        self.assertGreater(columns(extended.table("peak"), "Hz")[0, 0], 0)
        self.assertGreater(len(extended.table("convergence")), 1)

        # By reciprocity, the dipole's H at the probe is the E at the dipole of a
        # line current at the probe. Here the stock program meshes the same disk,
        # and the two Drude terms are one. In scaled units 1 V is 1e6.
        stock = self.run_case(
            section("Domain", Box="-6, -6, 6, 6") + spectrum("4 THz", "8 THz", 21)
            + section("Sheet s", Path="circle(0,0, 2)", Model="given drude",
                      Conductivity="17.66 mS", Relaxation_time="0.3 ps")
            + section("Source s", Positions="-3, 0.3") + section("Probe p", Position="3, 0.4"))
        electric = columns(stock.table("spectra"), "Ey_re", "Ey_im") @ [1, 1j]
        self.assertLess(relative(376.730 * extended.spectra["behind"], -1e-6 * electric), 2e-2)
