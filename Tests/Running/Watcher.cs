namespace PiisDsl.Tests.Running;

internal sealed class Watcher(Action<VerifyProgress> watch) : IProgress<VerifyProgress>
{
    public void Report(VerifyProgress value) => watch(value);
}
