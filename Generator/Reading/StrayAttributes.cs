using PiisDsl.Generator.Emit;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Finds specs and actions that no model would ever read, and <c>[VerifySpecs]</c> arguments that would give no tests.</summary>
internal static class StrayAttributes
{
    public static void Check(ReadingContext context)
    {
        var type = context.Type;
        var role = type.Role();
        if (role is TypeRole.None or TypeRole.Environment)
        {
            foreach (var spec in type.GetAttributes().Where(attribute => attribute.Is(Attributes.Spec)))
                Report(spec, "This spec would never be checked; put it on a [Template] or a [Composition]", context);
        }

        if (role is TypeRole.None or TypeRole.Composition
            && type.GetMembers().SelectMany(member => member.RoutineAttributes()).ToList() is { Count: > 0 } routines
            && !context.Compilation.DeclaredTypes(context.Cancellation).Any(other => IsComponentBuiltOn(type, other)))
        {
            foreach (var routine in routines)
                Report(routine, $"This step would never be taken; mark '{type.Name}', or a type derived from it, as a [Template]", context);
        }
    }

    /// <summary>The models that the assembly's <c>[VerifySpecs]</c> attributes list. The others become problems.</summary>
    /// <param name="file">The only file to look at; all by default.</param>
    public static List<INamedTypeSymbol> ReadVerifySpecs(Compilation compilation, List<ModelProblem> problems, SyntaxTree? file = null)
    {
        var models = new List<INamedTypeSymbol>();
        var attributes = compilation.Assembly.GetAttributes().Where(attribute =>
            attribute.Is(Attributes.VerifySpecs) && (file is null || attribute.ApplicationSyntaxReference?.SyntaxTree == file));
        foreach (var (type, location) in attributes.SelectMany(attribute => attribute.ListedTypes()))
        {
            string? complaint = type switch
            {
                { TypeKind: TypeKind.Error } => null,
                _ when type?.Role() is not (TypeRole.Template or TypeRole.Composition) =>
                    "is not a [Template] or a [Composition]; remove it",
                _ when !type.HasAttribute(Attributes.Spec) => "has no [Spec], so it would give no test; add one, or remove it here",
                _ when !type.IsDeclaredIn(compilation) && type.GetTypeMembers(GeneratedNames.Specs).IsEmpty =>
                    "has no generated Specs; build its project with the PiisDsl package, and mend the errors there",
                _ when !TestFramework.ReferencedBy(compilation).Any() =>
                    "would get no tests, since this project has no test framework that PiisDsl knows; "
                    + "reference xunit, NUnit, MSTest or TUnit, or call spec.Check() in a test of your own",
                _ => null,
            };
            if (complaint is not null)
                problems.Add(new(BadVerifySpecs, location ?? Location.None, $"'{type?.Name ?? "null"}' {complaint}.", null));
            else if (type is INamedTypeSymbol { TypeKind: not TypeKind.Error } model && !models.Exists(model.IsSameAs))
                models.Add(model);
        }

        return models;
    }

    static bool IsComponentBuiltOn(INamedTypeSymbol basis, INamedTypeSymbol type) =>
        (type.IsOrInherits(basis) || type.AllInterfaces.Any(face => face.IsOrInherits(basis)))
        && type.Role() is TypeRole.Template or TypeRole.Environment;

    static void Report(AttributeData attribute, string message, ReadingContext context) =>
        context.Report(OutsideTemplate, attribute.Location(), message);
}
