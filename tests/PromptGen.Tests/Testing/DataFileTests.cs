using System.Text;

namespace PromptGen.Tests.Testing;

public class DataFileTests
{
    private const string Header = "note: N\namount(float): A\noutput:\n  schema: { team(enum): [billing, sales] }";
    private const string Clean =
        "Customer text,amount,team\n\"a, \"\"b\"\"\nc\",1.5,billing\nGrö 5\" disk,1234.25,sales\n";

    [Theory]
    [InlineData("d.csv", "utf-8", Clean)]
    [InlineData("d.csv", "utf-16", "\uFEFF" + Clean)]
    [InlineData("d.csv", "utf-16BE", Clean)]
    [InlineData(
        "d.csv",
        "utf-8",
        "\uFEFFsep=;\r\nTickets, May;;\r\n;;\r\nTEAM;CUSTOMER_TEXT;Amount;\r\nBilling;\"a, \"\"b\"\"\r\nc\";1,5;\r\n\r\nsales; Grö 5\" disk ;1.234,25;\r\n;;;"
    )]
    [InlineData(
        "d.tsv",
        "utf-8",
        "customer-text\tamount\tteam\n\"a, \"\"b\"\"\nc\"\t1.50\tbilling\nGrö 5\" disk\t1,234.25\tsales"
    )]
    [InlineData(
        "d.jsonl",
        "utf-8",
        """{"customerText":"a, \"b\"\nc","amount":1.5,"team":"billing"}"""
            + "\r\n\n"
            + """{"Team":"sales","amount":"1234.25","customer_text":"Grö 5\" disk"}"""
    )]
    public async Task A_file_as_people_save_it_replays_the_clean_files_recording(
        string name,
        string encoding,
        string text
    )
    {
        using var suite = Of(Clean);
        suite.Answer = sent =>
            sent switch
            {
                "a, \"b\"\nc|1.5" => """{"team":"billing"}""",
                "Grö 5\" disk|1234.25" => """{"team":"sales"}""",
                _ => "?",
            };
        await suite.RecordAsync();

        suite.Folder["p.test.yaml"] = suite.Folder["p.test.yaml"].Replace("d.csv", name);
        File.WriteAllBytes(suite.Folder.At(name), Encoding.GetEncoding(encoding).GetBytes(text));

        Assert.Matches("^Passed\n.*\n  100% of 2 rows", (await suite.ReplayAsync()).ToString());
    }

    [Theory]
    [InlineData(
        "customer text;amount;team\nok;1;sales\nx;1.234;sales",
        "d.csv, row 3, column 'amount': '1.234' could be 1.234 or 1234"
    )]
    [InlineData("customer text,amount,team\nx,much,sales", "row 2, column 'amount': 'much' is not a number")]
    [InlineData("customer text,amount,team\nx,,sales", "row 2, column 'amount': ")]
    [InlineData(
        "customer text,amount,team\nok,1,sales\n\nx,1,sails",
        "row 4, column 'team': no reply can have \"sails\""
    )]
    [InlineData("customer text,amount,team\nx, y,1,sales", "row 2, column 4: the header has no such column")]
    [InlineData("customer text,amount,team\n\"x,1,sales\ny,1,sales", "row 2: a quoted cell does not end")]
    [InlineData("customer text,amount,team\nx,1", "row 2, column 'team': the row ends before it")]
    [InlineData("customer test,amount,team\nx,1,sales", "no column 'customer_text'")]
    [InlineData("customer text,team\nx,sales", "no column 'amount'")]
    [InlineData("customer text,amount,Team,TEAM\nx,1,sales,sales", "columns 3 and 4 are both called")]
    [InlineData("customer text,amount,team\n", "d.csv has no rows")]
    public async Task What_is_in_doubt_is_named_before_any_call(string text, string message)
    {
        using var suite = Of(text);

        var result = await suite.RecordAsync();

        Assert.Contains(message, result.Message);
        Assert.Equal((false, 0), (result.Passed, suite.Calls));
    }

    [Fact]
    public async Task A_placeholder_takes_the_type_of_its_place_and_an_escaped_one_is_text()
    {
        using var suite = new Suite(
            "tags(str[]): T\nurgent(bool): U\ntone?: O",
            "{{ tags | array.join '+' }} {{ urgent }} {{ tone ?? 'plain' }} {x}",
            @"{ data: d.csv, expect: { $: { equals: '{said} \{x}', min: '{least}', contains: '{words}', matches: '{x}$' } } }"
        );
        suite.Folder["d.csv"] =
            "tags,urgent,tone,said,least,words\n\"[\"\"a\"\",\"\"b\"\"]\",Yes,,a+b true plain,3,\"[\"\"plain\"\",\"\"true\"\"]\"";

        Assert.StartsWith("Passed", (await suite.RecordAsync()).ToString());
    }

    [Theory]
    [InlineData("data: absent.csv, input: { note: '{a}' }, expect: { team: '{b}' }", null)]
    [InlineData("data: d.csv, input: { nite: '{a}' }", "no input 'nite'")]
    [InlineData("data: d.csv, expect: { tem: '{b}' }", "no 'tem'")]
    [InlineData("data: d.csv, input: { note: '{{a}}' }", "one pair of braces")]
    [InlineData("data: d.xlsx", "'data' names a .csv")]
    [InlineData("data: d.csv, pass_rate: 85", "from 0 to 1")]
    [InlineData("data: d.csv, calls: find", "'calls' lists")]
    public void The_build_checks_the_case_and_not_its_data(string written, string message)
    {
        var build = new TestProject
        {
            ["p.md"] = $"---\n{Header}\n---\n{{note}}{{amount}}",
            ["p.test.yaml"] = $"cases: [{{ {written} }}]",
        }.Build();

        if (message is null)
            Assert.Empty(build.Problems);
        else
            Assert.Matches("PG0401.*" + message, Assert.Single(build.Problems));
    }

    private static Suite Of(string data)
    {
        var suite = new Suite(
            Header,
            "{note}|{amount}",
            "{ data: d.csv, input: { note: '{customer_text}' }, expect: { team: '{team}' } }"
        );
        suite.Folder["d.csv"] = data;
        return suite;
    }
}
