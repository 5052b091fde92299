using PiisDsl.Language.Formulas;
using static PiisDsl.Tests.Language.FormulaFixture;

namespace PiisDsl.Tests.Language;

public class FormulaFuzzTests
{
    static readonly string[] Atoms =
    [
        "i.P", "j.Q", "env.Busy", "true", "i.Count > -2", "Idle < j.Mode", "i.Rights == Read | Write", "i.Vote == j.P", "i.Owner == null",
        "deadlock", "i < j", "i.Next == j", "j.Lease.Granted", "i.Count < Agent.Most",
    ];

    static readonly string[] Prefixes = ["!", "not ", "A ", "G ", "F ", "AG ", "AG ", "AF ", "!EF ", "E ", "C"];
    static readonly string[] Infixes = ["&&", "||", "->", "<->", "U", "R", "∧", "or"];

    static readonly string[] Scraps =
    [
        .. "( ) [ ] , : . | - @ == < forall exists ∀ K X env i k Mode Line. Plant.Parts. Rights.".Split(' '),
        .. "null 0 0x 1e9 () \" \\ \0 \uD83D é".Split(' '),
        " ", "99999999999999999999", .. Atoms, .. Prefixes, .. Infixes,
    ];

    [Fact]
    public void Damaged_formulas_give_a_sentence_in_the_logic_or_a_located_error()
    {
        var random = new Random(1);
        var kinds = new HashSet<FormulaProblemKind>();
        int sentences = 0;
        for (int round = 0; round < 30_000; round++)
        {
            string text = Damage(random, "forall i, j: " + Grow(random, depth: 3));
            int? agents = round % 3 == 0 ? 2 : null;
            var result = FormulaCompiler.Compile(text, round % 10 == 0 ? Composed : FormulaFixture.Single, fair: false, agents);

            Assert.True(result.Sentence is null == result.Problems.Any(problem => problem.IsError), text);
            Assert.True(result.Problems.All(problem => IsLocated(problem, text)), text);
            Assert.True(result.Sentence is null || (result.Sentence.Body.IsStateFormula && IsSound(result.Sentence.Body, text)), text);
            Assert.True(agents is not null || result.Sentence?.Body.Nodes().Exists(NeedsFixedSize) != true, text);
            kinds.UnionWith(result.Problems.Select(problem => problem.Kind));
            sentences += result.Sentence is null ? 0 : 1;
        }

        Assert.InRange(sentences, 1_000, 29_000);
        Assert.Equal([FormulaProblemKind.TooLarge], Enum.GetValues<FormulaProblemKind>().Except(kinds));
    }

    static bool IsLocated(FormulaProblem problem, string text) => problem.Message.Length > 0
        && problem.Range.Start >= 0 && problem.Range.End <= text.Length && (problem.Range.Length > 0 || problem.Range.Start == text.Length);

    static bool IsSound(Formula formula, string text) => formula.Range.Length > 0 && formula.Range.End <= text.Length && formula switch
    {
        Junction junction => junction.Operands.All(operand => IsSound(operand, text)),
        Temporal temporal => IsSound(temporal.Left, text) && IsSound(temporal.Right, text),
        AllPaths all => IsSound(all.Body, text),
        Knows knows => knows.Variable >= 0 && knows.Body.IsStateFormula && IsSound(knows.Body, text),
        _ => formula.Children().All(child => IsSound(child, text)),
    };

    static bool NeedsFixedSize(Formula formula) => formula is Negation or CommonKnowledge
        || (formula is Quantifier && formula.Nodes().Exists(node => node is Temporal or AllPaths or Knows));

    static string Pick(Random random, string[] choices) => choices[random.Next(choices.Length)];

    static string Grow(Random random, int depth) => (depth == 0 ? 0 : random.Next(12)) switch
    {
        0 or 1 => Pick(random, Atoms),
        2 => $"K(i, {Grow(random, depth - 1)})",
        3 when random.Next(4) == 0 => $"(forall {Pick(random, ["j", "k", "k, k"])}: {Grow(random, depth - 1)})",
        < 8 => Pick(random, Prefixes) + Grow(random, depth - 1),
        _ => $"({Grow(random, depth - 1)} {Pick(random, Infixes)} {Grow(random, depth - 1)})",
    };

    static string Damage(Random random, string text)
    {
        for (int edits = random.Next(3); edits > 0; edits--)
        {
            int start = random.Next(text.Length + 1);
            text = text.Remove(start, Math.Min(random.Next(3), text.Length - start)).Insert(start, Pick(random, Scraps));
        }

        return text;
    }
}
