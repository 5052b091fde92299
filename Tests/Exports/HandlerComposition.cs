namespace PiisDsl.Tests.Exports;

/// <summary>Readers and writers that meet only in handlers, so that ISPL can state them.</summary>
[Composition(typeof(Reader), typeof(Writer))]
[Spec("NoReadDuringWrite", "forall Reader r, Writer w: AG !(r.reads && w.writes)")]
public partial class HandlerComposition
{
    [Template]
    public partial class Reader
    {
        bool reads;

        [Async] public void Toggle() => reads = !reads;
        [OnOthers(nameof(Writer.Begin))] bool Allow() => !reads;
    }

    [Template]
    public partial class Writer
    {
        bool writes;

        [Async] public void Begin() => writes = true;
        [Async] void End() => writes = false;
        [OnOthers(nameof(Reader.Toggle))] bool Allow() => !writes;
    }
}
