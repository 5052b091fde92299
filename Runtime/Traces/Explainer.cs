using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Running;

namespace PiisDsl.Traces;

/// <summary>Walks a violated formula along its run, and says in words which of its parts fail where.</summary>
internal sealed class Explainer(Trace trace, Sentence sentence, Job job, Func<Formula, int, bool> violatesStateFormula)
{
    const int MostRepetitions = 256;

    readonly RunValuation run = new(trace, violatesStateFormula);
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
            Disjunction either => ExplainAll(either, position),
            Release release => ExplainRelease(release, position),
            Until until => ExplainUntil(until, position),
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
        if (!formula.Nodes().Exists(node => node is Knows or AllPaths))
            return;
        (bool wasRepeating, isRepeating) = (isRepeating, true);
        foreach (int position in positions.Take(MostRepetitions))
            Explain(formula, position);
        isRepeating = wasRepeating;
    }

    TextRange ExplainLeaf(Formula formula, int position)
    {
        string claim = $"{Quote(formula)} is {Truth(formula)}";
        if (formula is Knows knows)
        {
            int observer = trace.Roster.MemberOf(sentence.Variables[knows.Variable]);
            string reason = $"{claim}: {trace.Roster.NameOf(observer)} cannot tell this state from the end of the run below.";
            Findings.Add(new Finding(position, formula, reason) { Observer = observer, IsRepetition = isRepeating });
        }
        else if (formula is AllPaths)
        {
            string reason = $"{claim}: from here, the run could also go on as follows.";
            Findings.Add(new Finding(position, formula, reason) { IsRepetition = isRepeating });
        }
        else if (!isRepeating)
        {
            Add(position, formula, $"{claim}{Values(formula, position)}.");
        }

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

    /// <summary>The values behind a comparison, where its truth does not tell them.</summary>
    string Values(Formula formula, int position)
    {
        var readings = formula.Readings();
        bool equalsConstant = formula is Literal { Atom: { Right: null, Relation: var relation } }
            && relation == (formula.NegatesText ? Relation.Equal : Relation.NotEqual);
        bool isPlainBoolean = readings is [var only] && DomainOf(only) is BooleanDomain { IsNullable: false };
        if (equalsConstant || isPlainBoolean || readings is [])
            return "";
        int[] state = trace.StateAfter(position);
        return ", as " + string.Join(" and ", readings.Select(reading => ValueIn(state, reading)));
    }

    string ValueIn(int[] state, Reading reading)
    {
        int member = trace.Roster.MemberOf(reading, sentence);
        var simulator = new Simulator(trace.Roster.Behaviour, trace.Roster.Population, job);
        simulator.Read(trace.Roster.ValuesOf(state), member, reading.Proposition, out long? value);
        return $"`{reading.Range.Of(sentence.Text)}` is {trace.Roster.Population.Format(DomainOf(reading), value)}";
    }

    static bool NeedsEvidence(Formula formula) => formula.Nodes().Exists(node => node is Knows or Temporal);

    static string Truth(Formula violated) => violated.NegatesText ? "true" : "false";

    static string Moment(int position) => position == 0 ? "the start" : $"step {position}";

    Domain DomainOf(Reading reading) => reading.DomainOf(trace.Roster.Behaviour.Shape);

    string Quote(Formula formula) => $"`{formula.Range.OnOneLine(sentence.Text)}`";

    void Add(int position, Formula part, string text)
    {
        if (!isRepeating && !Findings.Exists(finding => finding.After == position && finding.Text == text))
            Findings.Add(new Finding(position, part, text));
    }
}
