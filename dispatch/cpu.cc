#include "dispatch/cpu.h"

#include "kernels/registry.h"

#if defined(__x86_64__)
#include <cpu_features/cpuinfo_x86.h>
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

// A target needs every feature that Highway enables for it and that a compiler
// may then use. cpu_features and the compiler's runtime must agree on the
// vector registers; each also checks that the OS saves them.
Cpu detect_cpu() {
  const cpu_features::X86Info info = cpu_features::GetX86Info();
  const cpu_features::X86Features& has = info.features;
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && has.avx2 && has.avx &&
                    has.sse4_2 && has.bmi1 && has.bmi2 && has.fma3 &&
                    has.f16c && has.popcnt;
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512bw") &&
                      has.avx512f && has.avx512vl && has.avx512dq &&
                      has.avx512bw && has.avx512cd;
  const bool vbmi = avx512 && __builtin_cpu_supports("avx512vbmi") &&
                    has.avx512vbmi && has.avx512vbmi2 && has.avx512vnni &&
                    has.avx512bitalg && has.avx512vpopcntdq && has.vpclmulqdq &&
                    has.vaes;

  Cpu cpu;
  cpu.has_aes = has.aes != 0;
  cpu.has_vaes = avx2 && has.aes && has.vaes && vaes_tells_blocks_apart();
  if (vbmi) cpu.targets.push_back(Target::kAvx512Vbmi);
  if (avx512) cpu.targets.push_back(Target::kAvx512);
  if (avx2) cpu.targets.push_back(Target::kAvx2);

  const auto model = cpu_features::GetX86Microarchitecture(&info);
  // Intel's earlier cores have microcode that slows gathers, against Downfall.
  cpu.quick_gathers = model == cpu_features::INTEL_SPR;
  cpu.name = info.brand_string;
  cpu.name.erase(0, cpu.name.find_first_not_of(' '));
  cpu.name.erase(cpu.name.find_last_not_of(' ') + 1);
  cpu.name += std::string(" (") +
              cpu_features::GetX86MicroarchitectureName(model) + ", family " +
              std::to_string(info.family) + ", model " +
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
                  [](Target target) { return kernels_of(target) == nullptr; });
    return found;
  }();
  return *cpu;
}

}  // namespace tabsketch::internal
