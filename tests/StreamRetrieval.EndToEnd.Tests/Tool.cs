using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace StreamRetrieval.EndToEnd.Tests;

/// <summary>The tool, or another program, as a process of its own.</summary>
internal sealed class Tool : IDisposable
{
    private static readonly HttpClient Http = new(new HttpClientHandler { UseProxy = false });

    private readonly Process process;
    private readonly ConcurrentQueue<string> output = [], errors = [];

    public Tool(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "StreamRetrieval.Cli.dll");

    public string Output => string.Join('\n', output).Trim();

    public string Errors => string.Join('\n', errors).Trim();

    public static Tool Start(params string[] arguments) => new("dotnet", [Assembly, .. arguments]);

    public static async Task<Tool> Run(params string[] arguments)
    {
        using var tool = Start(arguments);
        await tool.Exits(0);
        return tool;
    }

    /// <summary>Starts <c>serve</c> on a free port, and waits until it is ready.</summary>
    public static async Task<(Tool Server, string Address)> Serve(params string[] arguments)
    {
        var server = Start(["serve", "--http", "127.0.0.1:0", .. arguments]);
        var address = await server.Says("serving at ");
        await Wait.Until(() => Get(address + "readyz").Status == HttpStatusCode.OK, "serve to be ready");
        return (server, address);
    }

    public static (HttpStatusCode Status, string Text) Get(string url)
    {
        using var response = Http.Send(new HttpRequestMessage(HttpMethod.Get, url));
        return (response.StatusCode, new StreamReader(response.Content.ReadAsStream()).ReadToEnd());
    }

    /// <summary>Waits for a line that starts so, and gives the rest of it.</summary>
    public async Task<string> Says(string start)
    {
        await Wait.Until(() => Find() is not null || process.HasExited, $"'{start}'");
        Assert.True(Find() is not null, Errors);
        return Find()[start.Length..];

        string Find() => output.Concat(errors).FirstOrDefault(line => line?.StartsWith(start, StringComparison.Ordinal) == true);
    }

    public async Task Exits(int code)
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        Assert.True(process.ExitCode == code, $"Exit code {process.ExitCode}, not {code}:\n{Output}\n{Errors}");
    }

    /// <summary>Sends SIGTERM, and expects a clean end.</summary>
    public Task Terminate()
    {
        Signal(15);
        return Exits(0);
    }

    public void Signal(int number) => Assert.True(!process.HasExited && Kill(process.Id, number) == 0, $"It has ended by itself:\n{Errors}");

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);
}
