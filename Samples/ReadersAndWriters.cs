namespace PiisDsl.Samples;

public enum ReaderPhase { Idle, Admitted, Reading }

/// <summary>Any number of readers and writers share a document. Readers may overlap; a writer has it alone.</summary>
[Composition(typeof(Reader), typeof(Writer))]
[Spec("NoReadDuringWrite", "forall Reader r, Writer w: AG !(r.Reading && w.Writing)")]
[Spec("OneWriter", "forall Writer v, Writer w: AG !(v.Writing && w.Writing)")]
[Spec("ReaderKnowsItIsSafe", "forall Reader r, Writer w: AG (r.Reading -> K(r, !w.Writing))")]
[Spec("OneReader", "forall Reader q, Reader r: AG !(q.Reading && r.Reading)", Expect = Outcome.Fails)]
public partial class ReadersAndWriters;

[Environment]
public partial class Document
{
    public bool Locked { get; set; }
}

[Template]
public partial class Writer
{
    public bool Writing { get; private set; }

    // Asking all readers stands in for a count of them, which would have no bound.
    [Async(Optional = true)]
    bool BeginWrite(Document document, Others<Reader> readers)
    {
        if (document.Locked || readers.Any(reader => reader.IsRegistered))
            return false;

        Writing = document.Locked = true;
        return true;
    }

    [Async(When = nameof(Writing))]
    void EndWrite(Document document) => Writing = document.Locked = false;
}

[Template]
public partial class Reader
{
    public ReaderPhase Phase { get; private set; }
    public bool Reading => Phase == ReaderPhase.Reading;
    public virtual bool IsRegistered => Phase != ReaderPhase.Idle;

    bool IsAdmitted => Phase == ReaderPhase.Admitted;

    [Async(Optional = true)]
    bool AskToRead(Document document)
    {
        if (Phase != ReaderPhase.Idle || document.Locked)
            return false;

        Phase = ReaderPhase.Admitted;
        return true;
    }

    [Async(When = nameof(IsAdmitted))]
    void BeginRead() => Phase = ReaderPhase.Reading;

    [Async(When = nameof(Reading))]
    void EndRead() => Phase = ReaderPhase.Idle;
}

/// <summary>The bug: a reader checks the lock first and registers afterwards, so a writer can slip in between.</summary>
[Template]
public partial class RacyReader : Reader
{
    public override bool IsRegistered => Reading;
}

[Composition(typeof(RacyReader), typeof(Writer))]
[Spec("NoReadDuringWrite", "forall RacyReader r, Writer w: AG !(r.Reading && w.Writing)", Expect = Outcome.Fails)]
public partial class RacyReadersAndWriters;
