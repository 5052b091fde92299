using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>The variables of one formula.</summary>
internal sealed class Scope(ModelShape model, List<FormulaProblem> problems)
{
    public const string EnvironmentName = "env";

    /// <summary>The template of a variable whose declaration was in error. Its uses get no further errors.</summary>
    public const int UnknownTemplate = -1;

    readonly List<Token> declared = [];
    readonly HashSet<string> used = [];

    /// <summary>The end of the last variable of the outermost quantifier, where another can be added; 0 if there is none.</summary>
    int insertionPoint;
    int formulaStart;

    public ModelShape Model => model;

    public List<Variable> Variables { get; } = [];

    /// <summary>Declares the variables of the opening quantifiers, <c>!exists</c> among them, and gives what follows those.</summary>
    public (Syntax Body, bool IsNegated) DeclareOutermost(Syntax root)
    {
        formulaStart = root.Range.Start;
        var (body, isBodyNegated, isNegated) = (root, false, false);
        for (var node = root; ; node = node.Operands[0])
        {
            if (node.Kind == (isNegated ? SyntaxKind.Exists : SyntaxKind.ForAll))
            {
                Declare((QuantifierSyntax)node, isOutermost: true);
                insertionPoint = ((QuantifierSyntax)node).Declarations[^1].Name.Range.End;
                (body, isBodyNegated) = (node.Operands[0], isNegated);
            }
            else if (node.Kind is SyntaxKind.Not or SyntaxKind.Brackets)
            {
                isNegated ^= node.Kind == SyntaxKind.Not;
            }
            else
            {
                return (body, isBodyNegated);
            }
        }
    }

    /// <param name="isOutermost">Any other quantifier is an error already; declaring its variables spares further ones.</param>
    public void Declare(QuantifierSyntax quantifier, bool isOutermost)
    {
        int? template = model.Templates.Count == 1 ? 0 : null;
        foreach (var (type, name) in quantifier.Declarations)
        {
            template = type is not null ? FindTemplate(type, name) : template ?? ReportMissingTemplate(name);
            if (name.Text == EnvironmentName)
                Report(FormulaProblemKind.Syntax, name, "'env' always means the environment. Give the variable another name.");
            else if (IndexOf(name.Text) < 0)
                Add(name, template.Value);
            else if (isOutermost)
                Report(FormulaProblemKind.RepeatedVariable, name, $"'{name.Text}' is bound twice. Give each agent its own name.");
        }
    }

    public int IndexOf(string name) => Variables.FindIndex(variable => variable.Name == name);

    /// <summary>The variable's index or, if it is free, -1 and an error at its first use.</summary>
    /// <param name="member">The member that is read from it, which hints at its template.</param>
    public int Use(Token name, string? member)
    {
        int index = IndexOf(name.Text);
        if (used.Add(name.Text) && index < 0)
            ReportFree(name, member);
        return index;
    }

    public void ReportUnused()
    {
        foreach (var name in declared)
        {
            if (!used.Contains(name.Text))
            {
                Report(FormulaProblemKind.UnusedVariable, name, $"'{name.Text}' is never used. It still raises the cutoff, "
                    + "and exempts the systems that have too few agents for it. Remove it.");
            }
        }
    }

    void Add(Token name, int template)
    {
        declared.Add(name);
        Variables.Add(new Variable(name.Text, template, Variables.FindAll(variable => variable.Template == template).Count));
    }

    int FindTemplate(Token type, Token name)
    {
        int template = model.Templates.FindIndex(candidate => candidate.Name == type.Text);
        if (template >= 0)
            return template;

        if (model.Templates.Count == 1 && char.IsLower(type.Text[0]) && type.Text.Length <= name.Text.Length)
        {
            Report(FormulaProblemKind.Syntax, name, $"Expected ',' between the variables '{type.Text}' and '{name.Text}'.");
            Add(type, 0);
            return 0;
        }

        var names = model.Templates.Select(candidate => candidate.Name);
        problems.Add(UnknownName.Among(names, type.Text, type.Range, $"'{type.Text}' is not a template of {model.Name}."));
        return UnknownTemplate;
    }

    int ReportMissingTemplate(Token name)
    {
        string choices = string.Join(" or ", model.Templates.Select(template => $"'{template.Name} {name.Text}'"));
        Report(FormulaProblemKind.Syntax, name, $"{model.Name} has several templates, so '{name.Text}' must say which is its own. "
            + $"Write {choices}.");
        return UnknownTemplate;
    }

    void ReportFree(Token name, string? member)
    {
        var owners = model.Templates
            .Where(template => model.Templates.Count == 1 || template.Propositions.Any(proposition => proposition.Name == member))
            .ToList();
        string declaration = model.Templates.Count > 1 && owners.Count == 1 ? $"{owners[0].Name} {name.Text}" : name.Text;
        var edit = insertionPoint > 0
            ? TextEdit.Insert(insertionPoint, $", {declaration}")
            : TextEdit.Insert(formulaStart, $"forall {declaration}: ");
        string advice = insertionPoint > 0 ? "Add it to the 'forall'." : $"Begin the formula with 'forall {declaration}:'.";
        problems.Add(new FormulaProblem(
            FormulaProblemKind.FreeVariable,
            name.Range,
            $"'{name.Text}' is a free variable, so the formula is not a sentence. {advice}",
            owners.Count == 1 ? new FormulaFix($"Bind '{name.Text}' with 'forall'", edit) : null));
    }

    void Report(FormulaProblemKind kind, Token token, string message) => problems.Add(new FormulaProblem(kind, token.Range, message));
}
