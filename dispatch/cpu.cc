#include "dispatch/cpu.h"

#include "kernels/registry.h"

#if defined(__x86_64__)
#include <cpuid.h>
#include <cpuinfo_x86.h>
#include <immintrin.h>
#elif defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>

#include <cstdio>
#endif

namespace tabsketch::internal {
namespace {

#if defined(__x86_64__)

// QEMU 7.2 claims VAES, but encrypts a vector's first block in place of its
// second, which would give wrong hashes without a sign.
[[gnu::target("aes,avx2,vaes")]] bool vaes_tells_blocks_apart() {
  const __m256i round = _mm256_aesenc_epi128(_mm256_set_epi64x(1, 1, 0, 0),
                                             _mm256_setzero_si256());
  return round[0] != round[2];
}

// The words of CPUID that hold our features, and the registers that the OS
// saves.
struct Cpuid {
  Cpuid() {
    unsigned unused = 0;
    __get_cpuid(1, &unused, &unused, &basic, &unused);
    __get_cpuid_count(7, 0, &unused, &extended, &newer, &unused);
    unsigned saved = 0;
    if ((basic & bit_OSXSAVE) != 0) {
      asm volatile("xgetbv" : "=a"(saved), "=d"(unused) : "c"(0));
    }
#ifdef __APPLE__
    saved |= 0xE0;  // It starts to save these on their first use.
#endif
    saves_256_bits = (saved & 0x06) == 0x06;
    saves_512_bits = (saved & 0xE6) == 0xE6;
  }

  unsigned basic = 0;     // Leaf 1, ECX.
  unsigned extended = 0;  // Leaf 7, EBX.
  unsigned newer = 0;     // Leaf 7, ECX.
  bool saves_256_bits = false;
  bool saves_512_bits = false;
};

struct Feature {
  const char* name;
  unsigned in_cpuid;
  int in_library;
};

// A target needs every feature that Highway enables for it and that a compiler
// may then use. cpu_features and our own reading of CPUID must both find it.
Cpu detect_cpu() {
  const cpu_features::X86Info info = cpu_features::GetX86Info();
  const cpu_features::X86Features& has = info.features;
  const Cpuid id;
  Cpu cpu;
  const auto agreed = [&](std::initializer_list<Feature> features) {
    bool all = true;
    for (const auto& [name, in_cpuid, in_library] : features) {
      all = all && in_cpuid != 0 && in_library != 0;
      if (in_cpuid == 0 || in_library != 0) continue;
      cpu.disputed.append(cpu.disputed.empty() ? "" : ", ").append(name);
    }
    return all;
  };
  const bool avx2 = id.saves_256_bits &&
                    agreed({{"SSE4.2", id.basic & bit_SSE4_2, has.sse4_2},
                            {"POPCNT", id.basic & bit_POPCNT, has.popcnt},
                            {"AVX", id.basic & bit_AVX, has.avx},
                            {"FMA", id.basic & bit_FMA, has.fma3},
                            {"F16C", id.basic & bit_F16C, has.f16c},
                            {"AVX2", id.extended & bit_AVX2, has.avx2},
                            {"BMI1", id.extended & bit_BMI, has.bmi1},
                            {"BMI2", id.extended & bit_BMI2, has.bmi2}});
  const bool avx512 =
      avx2 && id.saves_512_bits &&
      agreed({{"AVX512F", id.extended & bit_AVX512F, has.avx512f},
              {"AVX512VL", id.extended & bit_AVX512VL, has.avx512vl},
              {"AVX512DQ", id.extended & bit_AVX512DQ, has.avx512dq},
              {"AVX512BW", id.extended & bit_AVX512BW, has.avx512bw},
              {"AVX512CD", id.extended & bit_AVX512CD, has.avx512cd}});
  // cpu_features 0.7 does not know GFNI. Highway 1.0.3 also enables AVX-VNNI,
  // which Ice Lake and Zen 4 lack; simd-inl.h turns that off again.
  const bool vbmi =
      avx512 && (id.newer & bit_GFNI) != 0 &&
      agreed(
          {{"VBMI", id.newer & bit_AVX512VBMI, has.avx512vbmi},
           {"VBMI2", id.newer & bit_AVX512VBMI2, has.avx512vbmi2},
           {"VNNI", id.newer & bit_AVX512VNNI, has.avx512vnni},
           {"BITALG", id.newer & bit_AVX512BITALG, has.avx512bitalg},
           {"VPOPCNTDQ", id.newer & bit_AVX512VPOPCNTDQ, has.avx512vpopcntdq},
           {"VPCLMULQDQ", id.newer & bit_VPCLMULQDQ, has.vpclmulqdq},
           {"VAES", id.newer & bit_VAES, has.vaes}});

  cpu.has_aes = (id.basic & bit_AES) != 0 && has.aes != 0;
  cpu.has_vaes = avx2 && cpu.has_aes && (id.newer & bit_VAES) != 0 &&
                 has.vaes != 0 && vaes_tells_blocks_apart();
  if (vbmi) cpu.targets.push_back(Target::kAvx512Vbmi);
  if (avx512) cpu.targets.push_back(Target::kAvx512);
  if (avx2) cpu.targets.push_back(Target::kAvx2);

  const auto model = cpu_features::GetX86Microarchitecture(&info);
  // Intel's earlier cores have microcode that slows gathers, against Downfall.
  cpu.quick_gathers = model == cpu_features::INTEL_SPR;
  cpu.name = info.brand_string;
  cpu.name.erase(0, cpu.name.find_first_not_of(' '));
  cpu.name.erase(cpu.name.find_last_not_of(' ') + 1);
  cpu.name += " (";
  if (model != cpu_features::X86_UNKNOWN) {
    cpu.name.append(cpu_features::GetX86MicroarchitectureName(model)) += ", ";
  }
  cpu.name += "family " + std::to_string(info.family) + ", model " +
              std::to_string(info.model) + ", stepping " +
              std::to_string(info.stepping) + ")";
  return cpu;
}

#elif defined(__aarch64__) && defined(__linux__)

// cpu_features parses /proc/cpuinfo on Arm, and can print to stdout.
Cpu detect_cpu() {
  const auto has = getauxval(AT_HWCAP);
  Cpu cpu;
  cpu.name = "AArch64";
  if ((has & HWCAP_CPUID) != 0) {
    std::uint64_t id = 0;
    asm volatile("mrs %0, midr_el1" : "=r"(id));
    char text[48];
    std::snprintf(text, sizeof text, " (implementer %#x, part %#x)",
                  static_cast<unsigned>(id >> 24 & 0xFF),
                  static_cast<unsigned>(id >> 4 & 0xFFF));
    cpu.name += text;
  }
  cpu.has_aes = (has & HWCAP_AES) != 0;
  // Highway's NEON target enables AES, but its kernels have no use for it.
  if ((has & HWCAP_ASIMD) != 0) cpu.targets.push_back(Target::kNeon);
  if ((has & HWCAP_SVE) != 0) cpu.targets.push_back(Target::kSve);
  return cpu;
}

#elif defined(__aarch64__)

Cpu detect_cpu() {
  Cpu cpu = {"AArch64", {Target::kNeon}};
#ifdef __ARM_FEATURE_AES  // As on all of Apple's chips.
  cpu.has_aes = true;
#endif
  return cpu;
}

#else

Cpu detect_cpu() { return {"unknown", {}}; }

#endif

}  // namespace

const Cpu& this_cpu() {
  // Never destroyed: other threads and destructors may hash during exit.
  static const Cpu* const cpu = [] {
    auto* found = new Cpu(detect_cpu());
    found->targets.push_back(Target::kPortable);
    std::erase_if(found->targets,
                  [](Target target) { return !is_built(target); });
    return found;
  }();
  return *cpu;
}

}  // namespace tabsketch::internal
