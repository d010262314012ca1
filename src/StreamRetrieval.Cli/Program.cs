using System.CommandLine;
using StreamRetrieval.Cli.Commands;
using StreamRetrieval.Kafka;

NativeHeap.KeepFreedMessages();
var root = new RootCommand("Cloud properties from satellite and ground radiances, as they arrive.")
{
    DemoCommand.Create(),
    RunCommand.Create(),
    IngestCommand.Create(),
    ServeCommand.Create(),
    ExportCommand.Create(),
    ReplayCommand.Create(),
    ClearSkyCommand.Create(),
    SimulateCommand.Create(),
    ValidateCommand.Create(),
    BenchCommand.Create(),
};

return await CommandRunner.RunAsync(root, args);
