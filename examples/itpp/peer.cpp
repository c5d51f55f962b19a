// The sum-product decoder of IT++ as a peer of cmd/bench: see docs/bench.md.
//
//   g++ -O2 -o itpp-peer peer.cpp -litpp
//
// It assumes a little-endian machine.
#include <itpp/comm/ldpc.h>

#include <chrono>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

static int fail(const std::string& message) {
  std::cerr << "itpp-peer: " << message << '\n';
  return 1;
}

int main(int argc, char** argv) {
  if (argc != 6) return fail("want the arguments ALIST LLRS OUTPUT ITERATIONS EARLY_STOP");
  itpp::LDPC_Parity h(argv[1], "alist");
  itpp::LDPC_Code code(&h, nullptr, false);
  code.set_exit_conditions(std::stoi(argv[4]), std::stoi(argv[5]) != 0, false);
  const itpp::LLR_calc_unit unit = code.get_llrcalc();
  const long long n = code.get_nvar();

  std::ifstream input(argv[2], std::ios::binary);
  std::fstream output(argv[3], std::ios::binary | std::ios::in | std::ios::out);
  if (!input || !output) return fail("cannot open the LLRs or the output");
  std::cout << "ready" << std::endl;

  itpp::QLLRvec channel(n), posterior(n);
  std::string verb;
  for (long long first, count; std::cin >> verb >> first >> count;) {
    if (verb != "decode" || first < 0 || count < 1) return fail("want: decode FIRST COUNT");
    std::vector<float> llr(count * n);
    std::vector<char> bits(count * n);
    input.seekg(first * n * sizeof(float));
    if (!input.read(reinterpret_cast<char*>(llr.data()), llr.size() * sizeof(float)))
      return fail("the file of LLRs ends before the last frame");

    // Like the rows of bench, the time runs from float32 LLRs to bits.
    long long iterations = 0;
    const auto start = std::chrono::steady_clock::now();
    for (long long at = 0; at < count * n; at += n) {
      for (int i = 0; i < n; i++) channel[i] = unit.to_qllr(llr[at + i]);
      iterations += std::abs(code.bp_decode(channel, posterior));  // negative if it failed
      for (int i = 0; i < n; i++) bits[at + i] = posterior[i] < 0;
    }
    const std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start;

    output.seekp(first * n);
    if (!output.write(bits.data(), bits.size()).flush()) return fail("cannot write the output");
    std::cout << "done " << elapsed.count() << ' ' << iterations << std::endl;
  }
}
