using System.Text.Json;
using System.Xml.Linq;
using PiisDsl.Samples;
using PiisDsl.Tests.Conformance;
using PiisDsl.Tests.Reference;
using PiisDsl.Tests.Samples;

namespace PiisDsl.Tests.Exports;

public class DotTests
{
    [Fact]
    public void States_show_their_fields_and_the_initial_one_is_marked()
    {
        string dot = BarrierWorker.Model.ToDot();

        Assert.Contains("""s0_0 [label="Stage = Compile\nWaiting = false", peripheries=2];""", dot);
        Assert.Contains("""[label="Stage = Test\nWaiting = true"];""", dot);
    }

    [Fact]
    public void Edges_show_arguments_and_what_they_need_of_the_environment()
    {
        Assert.Contains("\"Move(error: -1)\"", Robot.Model.ToDot());
        Assert.Contains("\"Enter [GateOpen = true]\"", Train.Model.ToDot());
        Assert.Contains("\"Train.Enter\"", Train.Model.ToDot());
        Assert.Contains("\"Count [Count = 2]\"", CountsOnce.Model.ToDot().Split('\n').Single(line => line.Contains("-> fault0")));
    }

    [Fact]
    public void References_are_named_from_their_holders_point_of_view()
    {
        string dot = McsLock.Model.ToDot();

        Assert.Contains(@"McsLock\nin a system of 3 agents", dot);
        Assert.Contains(@"predecessor = another McsLock\nsuccessor = null\nisBlocked = true\nStage = Prepared", dot);
        Assert.Contains("Last = some McsLock", dot);
        Assert.Contains("\"McsLock.HandOver\"", dot);
        Assert.Contains("ReadFromCache(supplier: another Moesi)", Moesi.Model.ToDot());
    }

    [Fact]
    public void A_ring_starts_in_the_states_of_all_its_places()
    {
        var initial = TokenRing.Model.ToDot().Split('\n').Where(line => line.Contains("peripheries=2"));

        Assert.Equal([true, false], initial.Select(line => line.Contains("HasToken = true")));
    }

    [Fact]
    public void A_template_too_large_to_draw_is_refused() => Assert.Equal(
        "LongCounter is too large to draw: it has 2,000 states, and the limit is 1,000.",
        Assert.Throws<NotSupportedException>(() => LongCounter.Model.ToDot()).Message);

    [Theory]
    [InlineData(nameof(Bakery), "Bakery.number has no range, and an export lists every value. Give it one with [Between].")]
    [InlineData(nameof(LeaseClient), "LeaseServer.Requests has no bound, and an export lists every value. Give it one with [Capacity].")]
    public void A_model_with_no_end_of_values_is_refused(string name, string message) =>
        Assert.Equal(message, Assert.Throws<NotSupportedException>(() => SampleModels.ByName[name].ToDot()).Message);

    [DotTheory]
    [MemberData(nameof(SampleModels.NamesWithRanges), MemberType = typeof(SampleModels))]
    public void Graphviz_reads_each_sample(string name)
    {
        string dot = SampleModels.ByName[name].ToDot();

        Assert.Equal(dot.Split('\n').Count(line => line.Contains(" -> ")), Edges(dot).Count);
    }

    [DotFact]
    public void Each_kind_of_edge_has_a_style_of_its_own()
    {
        var edges = Edges(Mesi.Model.ToDot()).Concat(Edges(BarrierWorker.Model.ToDot())).ToLookup(edge => edge.Label, edge => edge.Style);

        string[] labels = ["Arrive", "Pass", "Invalidate on WriteOnBus", "Supply on ReadFromCache"];
        Assert.Equal(["solid", "bold", "dashed", "dotted"], labels.Select(label => edges[label].Distinct().Single()));
    }

    [DotTheory]
    [InlineData("say \"graph\"")]
    [InlineData(@"back\Nslash\")]
    [InlineData("<b>&lt;größe</b>")]
    public void Names_stay_text(string name)
    {
        var model = new TableModel(name, [new TableComponent(name, 2, [], [new TableRoutine(name, Role.Async, [new Move(0, 1)])])]);

        var picture = XDocument.Parse(Tools.Run(Tools.Dot!, model.ToProduct().ToDot(), "-Tsvg"));

        var texts = picture.Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value);
        Assert.Equal([name, "state = 0", "state = 1", name], texts);
    }

    // The layout is left to the quickest engine: only the reading of the file is tested.
    static List<(string? Label, string? Style)> Edges(string dot)
    {
        using var graph = JsonDocument.Parse(Tools.Run(Tools.Dot!, dot, "-Kosage", "-Gsplines=false", "-Tdot_json"));
        return [.. graph.RootElement.GetProperty("edges").EnumerateArray()
            .Select(edge => (edge.GetProperty("label").GetString(), edge.GetProperty("style").GetString()))];
    }
}
