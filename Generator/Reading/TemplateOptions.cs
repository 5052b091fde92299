using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Reads <c>Topology</c> and <c>Instances</c>. A template that does not state one has that of its base.</summary>
internal static class TemplateOptions
{
    public const string Topology = "Topology";
    const string Instances = "Instances";
    const int MostInstances = 10_000;

    /// <summary>The class that first states a topology, and so has the members that derived templates share; null if none does.</summary>
    public static INamedTypeSymbol? TopologyRoot(INamedTypeSymbol type) =>
        type is { TypeKind: TypeKind.Class, IsRecord: false, IsStatic: false } && type.Role() == TypeRole.Template
            ? type.SelfAndBases().LastOrDefault(level => Stated(level, Topology) is (int)Arrangement.Line or (int)Arrangement.Ring)
            : null;

    public static Arrangement ArrangementOf(INamedTypeSymbol type) =>
        TopologyRoot(type) is { } root ? (Arrangement)Stated(root, Topology)!.Value : Arrangement.None;

    public static int? InstancesOf(INamedTypeSymbol type) =>
        type.Role() == TypeRole.Template
        && type.SelfAndBases().Select(level => Stated(level, Instances)).FirstOrDefault(count => count is not null) is > 0 and var count
            ? count
            : null;

    public static void Check(ReadingContext context)
    {
        var type = context.Type;
        if (type.FindAttribute(Attributes.Template) is not { } attribute)
            return;
        if (attribute.HasErrors())
            context.ReportIncomplete(type);
        if (FindTopologyComplaint(type) is { } complaint)
            context.Report(BadTemplateOption, attribute.Argument(Topology)?.GetLocation(), complaint);
        if (Stated(type, Instances) is < 0 or > MostInstances)
        {
            const string Complaint = "Instances must be within 1..10,000; leave it out to get any number of agents";
            context.Report(BadTemplateOption, attribute.Argument(Instances)?.GetLocation(), Complaint);
        }
    }

    static string? FindTopologyComplaint(INamedTypeSymbol type) => (Arrangement?)Stated(type, Topology) switch
    {
        null => null,
        < Arrangement.None or > Arrangement.Ring => "Topology must be Topology.None, Topology.Line or Topology.Ring",
        not Arrangement.None when type.IsValueType || type.IsRecord =>
            $"A {(type.IsRecord ? "record" : "struct")} has no identity, so it cannot have neighbours; make '{type.Name}' a class",
        var stated when TopologyRoot(type) is { } root && stated != ArrangementOf(type) =>
            $"'{type.Name}' inherits Topology.{ArrangementOf(type)} from '{root.Name}', whose code relies on it; leave Topology out",
        _ => null,
    };

    static int? Stated(INamedTypeSymbol type, string option) => type.FindAttribute(Attributes.Template)?.Named(option) as int?;
}
