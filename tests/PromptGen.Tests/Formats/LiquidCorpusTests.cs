using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PromptGen.Loading;
using PromptGen.Tests.Differential;

namespace PromptGen.Tests.Formats;

/// <summary>The Liquid files of a real application.</summary>
public class LiquidCorpusTests
{
    private static readonly string Folder = Path.Combine(Repository.Shared, "adoption", "liquid");
    private static readonly Regex Tag = new(@"\{\{.*?\}\}|\{%.*?%\}");

    private enum Filling
    {
        Full,

        /// <summary>As <see cref="Full"/>, but a value that is compared with a text is that text.</summary>
        Matching,
        Empty,
        Absent,
    }

    [SharedFact]
    public void Every_file_builds_unedited_and_renders_what_Fluid_renders()
    {
        var (paths, build) = Corpus.BuildEach(Folder);
        var direct = 0;

        // The 83rd is hidden, and so no prompt.
        Assert.Equal(82, paths.Count);
        Assert.All(build.Problems, problem => Assert.Matches("PG0012: PG011[356]", problem));
        Assert.All(paths.Index(), file =>
        {
            var path = Path.Combine(Folder, file.Item);
            var (text, name) = (File.ReadAllText(path), Path.GetFileNameWithoutExtension(path));
            var (id, loader) = ($"f{file.Index}/{name}", PromptLoader.FromFile(path));
            var sent = "";
            foreach (var inputs in Enum.GetValues<Filling>().Select(filling => InputsFor(text, filling)))
            {
                var expected = Timeless(FluidReference.Render(text, JsonElement.Parse(inputs)));
                Assert.Equal(expected, Timeless(build.Call(id, inputs).Render()));
                Assert.Equal(expected, Timeless(loader.Get(name, JsonElement.Parse(inputs)).Render()));
                sent += expected;
            }

            // So the inputs have reached every branch and loop.
            Assert.All(Tag.Split(text), stretch => Assert.Contains(Timeless(stretch.Trim()), sent));
            direct += Build.RendersDirectly(build.ClassOf(id)) ? 1 : 0;
        });
        Assert.Equal(82, direct);
    }

    private static string Timeless(string text) => Regex.Replace(text, @"\d{4}-\d\d-\d\d \d\d:\d\d", "now");

    /// <summary>Reads the names off the text, so that no fault of the compiler can hide one.</summary>
    private static string InputsFor(string text, Filling filling)
    {
        var inputs = new JsonObject();
        var lists = new Dictionary<string, string>();
        string Whole(string path) =>
            Regex.Replace(path, @"^\w+", name => lists.GetValueOrDefault(name.Value, name.Value));

        foreach (var tag in Tag.Matches(text).Select(match => match.Value).Where(_ => filling != Filling.Absent))
        {
            if (Regex.Match(tag, @"for (\w+) in ([\w.]+)") is { Success: true } loop)
                lists[loop.Groups[1].Value] = Whole(loop.Groups[2].Value) + ".*";
            else if (Regex.Match(tag, @"^\{\{-?\s*([\w.]+)") is { Success: true } printed)
                Put(inputs, Whole(printed.Groups[1].Value).Split('.'), filling == Filling.Empty ? "" : $"<{tag}> & é");
        }

        foreach (Match test in Regex.Matches(text, @"if (\w+) (?:== ""(.*?)""|!= empty)"))
        {
            if (filling == Filling.Matching && test.Groups[2].Success)
                inputs[test.Groups[1].Value] = test.Groups[2].Value;
            else if (filling == Filling.Empty)
                inputs[test.Groups[1].Value] ??= "";
        }

        return inputs.ToJsonString();
    }

    /// <summary>Sets the value at a path, in which <c>*</c> is each of two items, or of none if the value is empty.</summary>
    private static JsonNode Put(JsonNode node, string[] path, string value)
    {
        if (path.Length == 0)
            return value;
        if (path[0] == "*")
            return new JsonArray([
                .. Enumerable
                    .Range(0, value.Length == 0 ? 0 : 2)
                    .Select(index => Put(node?[index]?.DeepClone(), path[1..], value + index)),
            ]);

        node ??= new JsonObject();
        node[path[0]] = Put(node[path[0]]?.DeepClone(), path[1..], value);
        return node;
    }
}
