using static PiisDsl.Tests.Samples.Published.FuturebusLine;

namespace PiisDsl.Tests.Samples.Published;

public enum FuturebusLine { Invalid, Shared, Clean, Dirty, WantsRead, WantsWrite, OwesReader, OwesWriter, Sharing }

/// <summary>The split transactions of Futurebus+ on one bus: a request and its answer are separate broadcasts.</summary>
[Template]
[Spec("Coherent", Coherent)]
public partial class Futurebus
{
    protected const string Coherent = "forall i, j: AG (i.IsExclusive -> !j.IsExclusive && j.Line != Shared)";

    protected FuturebusLine Line { get; set; }

    bool IsExclusive => Line is Clean or Dirty;
    bool IsNotWriting => Line != WantsWrite;

    [Async]
    bool AskToRead() => Move(Invalid, WantsRead);

    [OnOthers(nameof(AskToRead), When = nameof(IsNotWriting))]
    void SnoopRead() => Line = Line switch { Dirty => OwesReader, Shared or Clean => Sharing, _ => Line };

    [Async]
    bool AnswerReaders() => Move(OwesReader, Shared) || Move(Sharing, Shared);

    [Async]
    bool ReadTogether() => Move(WantsRead, Shared);

    [OnPartner(nameof(ReadTogether))]
    bool ReadAlong() => Move(WantsRead, Shared);

    [OnOthers(nameof(AnswerReaders))]
    void Share() => _ = Move(WantsRead, Shared) || Move(Sharing, Shared);

    [OnOthers(nameof(ReadTogether))]
    bool LetMemoryAnswer() => Move(WantsRead, Shared) || Line is not (Sharing or OwesReader);

    [Async]
    bool ReadAlone() => Move(WantsRead, Clean);

    [OnOthers(nameof(ReadAlone))]
    bool HasNoPartInTheRead() => Line is not (WantsRead or Sharing or OwesReader);

    [Async]
    bool AskToWrite() => Move(Invalid, WantsWrite);

    [OnOthers(nameof(AskToWrite), When = nameof(AllowsWriter))]
    void SnoopWrite() => Line = Line switch { Dirty => OwesWriter, OwesWriter or WantsWrite => Line, _ => Invalid };

    [Async]
    bool AnswerWriter() => Move(OwesWriter, Invalid);

    [Async]
    bool WriteFromMemory() => Move(WantsWrite, Dirty);

    [OnOthers(nameof(AnswerWriter))]
    void TakeOver() => Move(WantsWrite, Dirty);

    [OnOthers(nameof(WriteFromMemory))]
    bool OwesNoWriter() => Line != OwesWriter;

    [Async]
    bool WriteHit() => Move(Clean, Dirty) || Move(Shared, Dirty);

    [OnOthers(nameof(WriteHit))]
    void Invalidate() => Move(Shared, Invalid);

    protected virtual bool AllowsWriter() => IsNotWriting;

    bool Move(FuturebusLine from, FuturebusLine to)
    {
        if (Line != from)
            return false;
        Line = to;
        return true;
    }
}

/// <summary>The bug: a cache may ask to write while another one's request is still open.</summary>
[Template]
[Spec("Coherent", Coherent, Expect = Outcome.Fails)]
public partial class FuturebusWithTwoWriters : Futurebus
{
    protected override bool AllowsWriter() => true;
}
