using PiisDsl.Language.Formulas;
using PiisDsl.Running;

namespace PiisDsl.Traces;

/// <summary>Walks a violated formula along its run, and says in words which of its parts fail where.</summary>
internal sealed class Explainer(Trace trace, RunValuation run, LeafExplainer leaves, Sentence sentence, Job job)
{
    const int MostRepetitions = 256;

    readonly Dictionary<(Formula, int, bool), TextRange> explained = [];
    bool isRepeating;

    public List<Finding> Findings { get; } = [];

    /// <summary>Adds the findings, and returns the part of the text to blame.</summary>
    public TextRange Explain(Formula formula, int position)
    {
        if (explained.TryGetValue((formula, position, isRepeating), out var blamed))
            return blamed;
        job.Checkpoint();
        if (!run.Violates(formula, position))
            throw new InvalidOperationException($"The run that was found does not violate '{formula.Range.Of(sentence.Text)}'.");

        return explained[(formula, position, isRepeating)] = formula switch
        {
            Conjunction both => Explain(both.Operands.First(operand => run.Violates(operand, position)), position),
            Disjunction { IsQuantifier: true } some => ExplainNoAgent(some, position),
            Disjunction either => ExplainAll(either, position),
            Release release => ExplainRelease(release, position),
            Until until => ExplainUntil(until, position),
            CommonKnowledge common when run.Violates(common.Body, position) => ExplainEndOfChain(common, position),
            _ => ExplainLeaf(formula, position),
        };
    }

    // In an implication, the blame goes to the conclusion.
    TextRange ExplainAll(Disjunction either, int position)
    {
        var blamed = either.Operands.Select(operand => (Operand: operand, Range: Explain(operand, position))).ToList();
        blamed.RemoveAll(part => sentence.Premises.Any(premise => premise.Negation.Range == part.Operand.Range));
        return blamed.Count == 1 ? blamed[0].Range : RangeWithNegation(either);
    }

    // The first agent serves as the example.
    TextRange ExplainNoAgent(Disjunction some, int position)
    {
        var blamed = ExplainLeaf(some, position);
        if (!NeedsEvidence(some))
            return blamed;
        Explain(some.Operands[0], position);
        foreach (var other in some.Operands.Skip(1).Take(MostRepetitions))
            Repeat(other, [position]);
        return blamed;
    }

    TextRange ExplainEndOfChain(CommonKnowledge common, int position)
    {
        Explain(common.Body, position);
        return common.Range;
    }

    TextRange ExplainRelease(Release release, int position)
    {
        int broken = run.From(position).First(later => run.Violates(release.Right, later));
        if (release.Left is not Constant && broken != position)
            Add(broken, release, $"{Quote(release.Left)} has been {Truth(release.Left)} ever since {Moment(position)}.");
        Repeat(release.Left, run.From(position).TakeWhile(earlier => earlier != broken));
        return Explain(release.Right, broken);
    }

    TextRange ExplainUntil(Until until, int position)
    {
        int ended = run.From(position).FirstOrDefault(later => run.Violates(until.Left, later), -1);
        if (ended >= 0)
        {
            Explain(until.Left, ended);
            Add(ended, until, $"{Quote(until.Right)} has been {Truth(until.Right)} ever since {Moment(position)}.");
            if (NeedsEvidence(until.Right))
                Explain(until.Right, ended);
        }
        else
        {
            Add(position, until, $"From here on, {Quote(until.Right)} stays {Truth(until.Right)} forever.");
            if (NeedsEvidence(until.Right))
                Explain(until.Right, Math.Max(position, trace.LoopStart.GetValueOrDefault()));
        }

        Repeat(until.Right, run.From(position).TakeWhile(earlier => earlier != ended));

        // The constant in F f stands at the operator, which may be AF.
        int start = Math.Min(until.Left.Range.Start, until.Range.Start);
        return new TextRange(start, until.Range.End - start);
    }

    /// <summary>A formula that is violated all along a stretch needs evidence at every state of it.</summary>
    void Repeat(Formula formula, IEnumerable<int> positions)
    {
        if (!formula.Nodes().Exists(node => node is Knows or CommonKnowledge or AllPaths))
            return;
        (bool wasRepeating, isRepeating) = (isRepeating, true);
        foreach (int position in positions.Take(MostRepetitions))
            Explain(formula, position);
        isRepeating = wasRepeating;
    }

    TextRange ExplainLeaf(Formula formula, int position)
    {
        if (formula is Knows or CommonKnowledge or AllPaths)
            Findings.Add(leaves.Explain(formula, position) with { IsRepetition = isRepeating });
        else if (!isRepeating)
            Add(position, formula, leaves.Explain(formula, position).Text);
        return RangeWithNegation(formula);
    }

    /// <summary>A negated part is blamed together with the sign right before it: all of <c>!p</c> or of <c>!(p &amp;&amp; q)</c>.</summary>
    TextRange RangeWithNegation(Formula formula)
    {
        var (start, end, text) = (formula.Range.Start, formula.Range.End, sentence.Text);
        if (start > 0 && end < text.Length && text[start - 1] == '(' && text[end] == ')')
            (start, end) = (start - 1, end + 1);
        bool followsSign = start > 0 && text[start - 1] is '!' or '¬';
        return formula.NegatesText && followsSign ? new TextRange(start - 1, end - start + 1) : formula.Range;
    }

    static bool NeedsEvidence(Formula formula) => formula.Nodes().Exists(node => node is Knows or CommonKnowledge or Temporal);

    static string Truth(Formula violated) => LeafExplainer.Truth(violated);

    static string Moment(int position) => position == 0 ? "the start" : $"step {position}";

    string Quote(Formula formula) => leaves.Quote(formula);

    void Add(int position, Formula part, string text)
    {
        if (!isRepeating && !Findings.Exists(finding => finding.After == position && finding.Text == text))
            Findings.Add(new Finding(position, part, text));
    }
}
