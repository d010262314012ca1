using System.Runtime.InteropServices;

namespace StreamRetrieval.Kafka;

/// <summary>The C library's heap, from which librdkafka takes each message afresh.</summary>
internal static class NativeHeap
{
    private const int TrimThreshold = -1, MapThreshold = -3, KeptBytes = 32 << 20;

    private delegate int SetOption(int option, int value);

    /// <summary>Left to itself, glibc returns every freed megabyte to the kernel, and faults it in again. With another C library this does nothing.</summary>
    public static void KeepFreedMessages()
    {
        if (NativeLibrary.TryLoad("libc.so.6", out var library) && NativeLibrary.TryGetExport(library, "mallopt", out var address))
        {
            var set = Marshal.GetDelegateForFunctionPointer<SetOption>(address);
            _ = (set(TrimThreshold, KeptBytes), set(MapThreshold, KeptBytes));
        }
    }
}
