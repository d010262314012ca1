using System.Diagnostics;

namespace StreamRetrieval.Cli.Benchmarks;

/// <summary>This tool as a process of its own, so that its start-up, CPU time and memory can be measured.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public Child(string[] arguments, params (string Name, string? Value)[] environment)
    {
        var isHosted = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet";
        var start = new ProcessStartInfo(Environment.ProcessPath!, isHosted ? [Environment.GetCommandLineArgs()[0], .. arguments] : arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start)!;
    }

    public TimeSpan Wall { get; private set; }

    public TimeSpan Cpu { get; private set; }

    public long PeakBytes { get; private set; }

    /// <summary>Where the system cannot pin a process, the runtime is only told that it has one core.</summary>
    public static Child OnOneCore(string[] arguments, params (string Name, string? Value)[] environment)
    {
        var child = new Child(arguments, [.. environment, ("DOTNET_PROCESSOR_COUNT", "1")]);
        if (OperatingSystem.IsLinux() || OperatingSystem.IsWindows())
        {
            child.process.ProcessorAffinity &= -child.process.ProcessorAffinity;
        }

        return child;
    }

    /// <summary>Waits for its end, and gives what it printed. Its figures cannot be read after that, so they are read as it goes.</summary>
    public async Task<string> FinishAsync(CancellationToken stop)
    {
        var (output, errors, ended) = (process.StandardOutput.ReadToEndAsync(stop), process.StandardError.ReadToEndAsync(stop), process.WaitForExitAsync(stop));

        // Only the last sample counts, and each takes time from a child that uses every core.
        while (await Task.WhenAny(ended, Task.Delay(TimeSpan.FromMilliseconds(50) + clock.Elapsed / 30, CancellationToken.None)) != ended)
        {
            Sample();
        }

        await ended;
        Wall = clock.Elapsed;
        return process.ExitCode == 0 ? await output : throw new IOException((await errors).Trim());
    }

    /// <summary>The rest of its first line on standard error that starts so.</summary>
    public async Task<string> SaysAsync(string start, CancellationToken stop)
    {
        while (await process.StandardError.ReadLineAsync(stop) is { } line)
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
            {
                _ = process.StandardError.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
                return line[start.Length..];
            }
        }

        throw new IOException("serve did not start");
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private void Sample()
    {
        try
        {
            process.Refresh();
            (Cpu, PeakBytes) = (process.TotalProcessorTime, Math.Max(PeakBytes, Math.Max(process.PeakWorkingSet64, process.WorkingSet64)));
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just ended, and the last sample stands.
        }
    }
}
