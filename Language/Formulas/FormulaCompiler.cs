using PiisDsl.Language.Formulas.Binding;
using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas;

/// <param name="Sentence">Null if there is an error.</param>
/// <param name="Problems">The errors or, if there are none, the warnings, from left to right.</param>
internal sealed record FormulaResult(Sentence? Sentence, IReadOnlyList<FormulaProblem> Problems);

/// <summary>The one way from a formula's text to its meaning, for the analyzers, the generator and the runtime alike.</summary>
internal static class FormulaCompiler
{
    public const int MaxLength = 10_000;

    /// <summary>How deep operators may nest, and how deep brackets may.</summary>
    public const int MaxNesting = 256;

    /// <param name="fair">Only decides whether an eventuality is warned of.</param>
    /// <param name="agents">A fixed size, which admits the whole logic. <see cref="SizeRule"/> says whether it fits.</param>
    public static FormulaResult Compile(string text, ModelShape model, bool fair, int? agents = null)
    {
        Syntax root;
        try
        {
            root = Parser.Parse(text);
        }
        catch (ParseException exception)
        {
            return new FormulaResult(null, [exception.Problem]);
        }

        var problems = new List<FormulaProblem>();
        var scope = new Scope(model, problems);
        var (body, isNegated) = scope.DeclareOutermost(root);
        new FragmentCheck(model, fair, hasFixedSize: agents is not null, problems).Run(body, isNegated);
        var atoms = new AtomBinder(text, scope, problems);
        atoms.BindAll(body);

        if (problems.Exists(problem => problem.IsError))
            return new FormulaResult(null, InTextOrder(problems.FindAll(problem => problem.IsError)));

        scope.ReportUnused();
        var normalForm = new NormalForm(atoms);
        var formula = normalForm.Of(body, isNegated);
        var sentence = new Sentence(text, scope.Outermost, formula, normalForm.Premises) { InnerVariables = scope.Inner, Agents = agents };
        return new FormulaResult(sentence, InTextOrder(problems));
    }

    static List<FormulaProblem> InTextOrder(List<FormulaProblem> problems) => problems.Count < 2 ? problems : Sorted(problems);

    static List<FormulaProblem> Sorted(List<FormulaProblem> problems) => [.. problems.OrderBy(problem => problem.Range.Start)];
}
