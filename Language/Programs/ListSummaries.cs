using PiisDsl.Language.Models;

namespace PiisDsl.Language.Programs;

/// <summary>
/// The code of a list comes in two forms: on its items, and on a summary that says which items it has, whether more than once, and which of
/// two is ahead. This gives a model one of them.
/// </summary>
internal static class ListSummaries
{
    public static bool HasSummaries(this ModelShape model) =>
        model.Components.SelectMany(component => component.Fields).Any(field => field.Collection?.Summary > 0);

    /// <summary>The count of a summary only says whether there is an item.</summary>
    public static ModelShape Summarised(this ModelShape model) => model with
    {
        SummarisesLists = true,
        Templates = model.Templates.Select(Summarised).ToValueList(),
        Environment = model.Environment is null ? null : Summarised(model.Environment),
    };

    /// <summary>Keeps the form of the code that suits a shape.</summary>
    public static StepProgram WithListsOf(this StepProgram program, ModelShape model)
    {
        return !model.HasKeyedFields ? program : program with
        {
            Procedures = program.Procedures.Select(procedure => procedure with { Body = Choose(procedure.Body) }).ToValueList(),
        };

        Code Choose(Code code) => code is Conditional(IsSummary, var summary, var exact)
            ? Marked(Choose(model.SummarisesLists ? summary : exact), code.Mark)
            : code.Map(Choose);
    }

    static Code Marked(Code code, int? mark) => mark is null ? code : new Sequence(new([code])) { Mark = mark };

    static ComponentShape Summarised(ComponentShape component) => component with
    {
        Fields = component.Fields.Select(field => field.Collection?.Summary > 0 ? field with { Domain = new IntegerDomain(0, 1) } : field)
            .ToValueList(),
    };
}
