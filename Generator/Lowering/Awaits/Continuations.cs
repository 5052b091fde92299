using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>Cuts a flattened action into the code of its steps.</summary>
internal static class Continuations
{
    /// <summary>What is left of some code after a suspension; null if that is not in it.</summary>
    public static Code? After(Code code, int suspension) => code switch
    {
        Exit => Suspension.IndexOf(code) == suspension ? Nothing : null,
        Sequence sequence => sequence.Items
            .Select((item, index) => After(item, suspension) is { } rest ? InOrder([rest, .. sequence.Items.Skip(index + 1)]) : null)
            .FirstOrDefault(rest => rest is not null),
        Conditional choice => After(choice.WhenTrue, suspension) ?? After(choice.WhenFalse, suspension),
        Block block => After(block.Body, suspension) is { } rest ? block with { Body = rest } : null,
        Loop loop => After(loop.Body, suspension) is { } rest ? InOrder(rest, loop) : null,
        _ => null,
    };

    /// <summary>The code up to its suspensions, without all that only they lead to.</summary>
    /// <param name="suspend">Gives the code that ends the step at a suspension.</param>
    public static Code Until(Code code, Func<int, Code> suspend) => Cut(code, suspend, []).Code;

    /// <summary>The labels of the blocks around some code that it may leave.</summary>
    public static IEnumerable<int> BlocksLeftBy(Code code) => code switch
    {
        Exit exit => [exit.Label],
        Block block => BlocksLeftBy(block.Body).Where(label => label != block.Label),
        _ => code.Children().SelectMany(BlocksLeftBy),
    };

    /// <param name="left">Gets the labels of the blocks that the code may leave.</param>
    static (Code Code, bool MayGoOn) Cut(Code code, Func<int, Code> suspend, HashSet<int> left)
    {
        switch (code)
        {
            case Exit exit:
                left.Add(exit.Label);
                return (Suspension.IndexOf(exit) is { } index ? suspend(index) : exit, false);
            case Sequence { Items.Count: > 0 } sequence:
                var items = new List<Code>();
                foreach (var (item, mayGoOn) in sequence.Items.Select(item => Cut(item, suspend, left)))
                {
                    items.Add(item);
                    if (!mayGoOn)
                        return (InOrder(items), false);
                }

                return (InOrder(items), true);
            case Conditional choice:
                left.UnionWith(BlocksLeftBy(choice.Test));
                var (first, second) = (Cut(choice.WhenTrue, suspend, left), Cut(choice.WhenFalse, suspend, left));
                return (If(choice.Test, first.Code, second.Code), first.MayGoOn || second.MayGoOn);
            case Block block:
                var body = Cut(block.Body, suspend, left);
                return left.Remove(block.Label) ? (block with { Body = body.Code }, true) : body;
            case Loop loop:
                var round = Cut(loop.Body, suspend, left);
                return (round.MayGoOn ? loop with { Body = round.Code } : round.Code, false);
            default:
                // An operand has no suspension, but it may have a return.
                left.UnionWith(BlocksLeftBy(code));
                return (code, code is not (Throw or GiveUp));
        }
    }
}
