using System.Diagnostics;

namespace PiisDsl.Execution;

/// <summary>What <c>Debug.Assert</c> and <c>Trace.Assert</c> throw when they fail in a model's code.</summary>
internal sealed class AssertionFailedException(string message) : Exception(message);

/// <summary>Turns a failed assertion in a model's code into an exception, where .NET would end the process.</summary>
internal static class Assertions
{
    static readonly Listener Catcher = new();

    [ThreadStatic]
    static bool areThrown;

    /// <summary>Puts the listener first, also after somebody has cleared the list. Elsewhere in the process it does nothing.</summary>
    public static void Listen()
    {
        lock (Catcher)
        {
            if (Trace.Listeners is [var first, ..] && first == Catcher)
                return;
            Trace.Listeners.Remove(Catcher);
            Trace.Listeners.Insert(0, Catcher);
        }
    }

    /// <summary>Until the result is disposed, assertions that fail on this thread throw.</summary>
    public static Region Enter()
    {
        areThrown = true;
        return default;
    }

    public readonly struct Region : IDisposable
    {
        public void Dispose() => areThrown = false;
    }

    sealed class Listener : TraceListener
    {
        public override bool IsThreadSafe => true;

        public override void Fail(string? message, string? detailMessage)
        {
            if (areThrown)
                throw new AssertionFailedException($"An assertion is false. {message} {detailMessage}".TrimEnd());
        }

        public override void Write(string? message)
        {
        }

        public override void WriteLine(string? message)
        {
        }
    }
}
