using System.Diagnostics;

namespace StreamRetrieval.Testing;

/// <summary>Other people's software, which some tests hold ours against.</summary>
internal static class Programs
{
    /// <summary>The system's own, which has its packages.</summary>
    public const string Python = "/usr/bin/python3";

    public static string Find(string program) => Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    /// <summary>Runs one to its end, and gives what it printed.</summary>
    public static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program}: {errors.Result}");
        return output.Trim();
    }

    /// <summary>Why a test that needs these cannot run here, or null.</summary>
    public static string Lacking(string[] needs) => OperatingSystem.IsWindows() ? "Needs a Unix system." : needs.Select(need => need switch
    {
        "data" => ReferenceData.SkipReason,
        "npm" => Directory.Exists(Repository.At("tests/interop/node_modules")) ? null : "Run 'npm install' in tests/interop.",
        "satpy" => Directory.Exists("/usr/lib/python3/dist-packages/satpy") ? null : "Needs the Python packages that .ci/run installs.",
        _ => Find(need) is null ? $"Needs {need} on the PATH." : null,
    }).FirstOrDefault(reason => reason is not null);
}

/// <summary>A test that may send signals, or need other programs, packages of <c>tests/interop</c>, or the reference data.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute(params string[] needs) => Skip = Programs.Lacking(needs);
}

internal sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute(params string[] needs) => Skip = Programs.Lacking(needs);
}
