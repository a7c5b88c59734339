using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EventLedger.Benchmarks;

// In this process, because the project that BenchmarkDotNet would generate does not pass the analysers.
var config = DefaultConfig
    .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
    .WithArtifactsPath(Path.Combine("artifacts", "benchmarks"));
return
    BenchmarkRunner.Run<InnerLoops>(config, args) is { HasCriticalValidationErrors: false } summary
    && summary.Reports.All(report => report.Success)
    ? 0
    : 1;
