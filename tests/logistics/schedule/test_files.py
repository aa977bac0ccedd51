import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.schedule.files import read_schedule
from sitesupply.tests.logistics.schedule.building import days_of

MS_PROJECT = """<?xml version="1.0" encoding="UTF-8"?>
<Project xmlns="http://schemas.microsoft.com/project">
<MinutesPerDay>600</MinutesPerDay><CalendarUID>2</CalendarUID>
<Calendars>
 <Calendar><UID>1</UID><WeekDays>
  <WeekDay><DayType>2</DayType><DayWorking>1</DayWorking></WeekDay>
  <WeekDay><DayType>7</DayType><DayWorking>1</DayWorking></WeekDay></WeekDays></Calendar>
 <Calendar><UID>2</UID><BaseCalendarUID>1</BaseCalendarUID><Exceptions>
  <Exception><TimePeriod><FromDate>2026-12-25T00:00:00</FromDate>
   <ToDate>2028-12-25T23:59:00</ToDate></TimePeriod><Type>2</Type><DayWorking>0</DayWorking>
  </Exception></Exceptions></Calendar>
</Calendars>
<Tasks>
 <Task><UID>7</UID><Name>Shell</Name><OutlineLevel>1</OutlineLevel></Task>
 <Task><UID>8</UID><Name>Wände</Name><OutlineLevel>2</OutlineLevel>
  <Start>2027-03-01T07:00:00</Start><Duration>PT60H0M0S</Duration>
  <Baseline><Start>2026-01-01T08:00:00</Start></Baseline></Task>
 <Task><UID>3</UID><IsNull>1</IsNull></Task>
 <Task><UID>4</UID><Name>Dropped</Name><Active>0</Active></Task>
 <Task><UID>9</UID><Name>Roof</Name><OutlineLevel>1</OutlineLevel>
  <Start>2027-03-10T07:00:00</Start><Finish>2027-03-11T17:00:00</Finish>
  <PredecessorLink><PredecessorUID>8</PredecessorUID><Type>3</Type><LinkLag>12000</LinkLag>
   <LagFormat>7</LagFormat></PredecessorLink>
  <PredecessorLink><PredecessorUID>7</PredecessorUID><Type>1</Type><LinkLag>43200</LinkLag>
   <LagFormat>8</LagFormat></PredecessorLink></Task>
</Tasks></Project>"""

P6_XML = """<APIBusinessObjects xmlns="http://xmlns.oracle.com/Primavera/P6/V19.12/API/BusinessObjects">
<Project><Id>P1</Id><Name>School</Name>
 <Activity><Id>A10</Id><Name>Walls</Name><ObjectId>1</ObjectId>
  <ActualStartDate>2027-03-02T08:00:00</ActualStartDate>
  <PlannedStartDate>2027-03-01T08:00:00</PlannedStartDate>
  <FinishDate>2027-03-05T16:00:00</FinishDate></Activity>
 <Activity><Id>A20</Id><Name>Done</Name><ObjectId>2</ObjectId><Type>Finish Milestone</Type>
  <FinishDate>2027-03-08T16:00:00</FinishDate></Activity>
 <Relationship><Lag>8,0</Lag><PredecessorActivityObjectId>1</PredecessorActivityObjectId>
  <SuccessorActivityObjectId>2</SuccessorActivityObjectId><Type>Finish to Finish</Type>
 </Relationship></Project>
<BaselineProject><Id>P1 - B1</Id><Activity><Id>A10</Id><ObjectId>3</ObjectId></Activity>
</BaselineProject></APIBusinessObjects>"""

SHIFT = "((0~~0(s~07:00~f~17:00)()))"
XER = f"""ERMHDR|20.12
%T|PROJECT
%F|proj_id|proj_short_name|orig_proj_id
%R|1|P1|
%R|2|P1 - B1|1
%T|CALENDAR
%F|clndr_id|day_hr_cnt|clndr_data
%R|5|10|(0~~1(){SHIFT})(0~~2(){SHIFT})(0~~6()())(0~~0(d~46454)())(0~~1(d~46455){SHIFT})
%T|TASK
%F|task_id|proj_id|clndr_id|task_code|task_name|early_start_date|early_end_date
%R|11|1|5|A10|12"" pipe|2027-03-01 07:00|2027-03-04 17:00
%R|12|1|5|A20|Roof|2027-03-09 07:00|2027-03-10 17:00
%R|13|2|5|A10|Old|2026-03-01 07:00|2026-03-04 17:00
%T|TASKPRED
%F|task_id|pred_task_id|pred_type|lag_hr_cnt
%R|12|11|PR_SS|20
%E
""".replace("|", "\t").replace("~", "|")

PLAIN = """ID,Task Name,Start,Duration,Predecessors
A10,Dig,2027-03-01,3 days,
A20,Pour,,1 wk,A10FS+1
A30,Cure,,4 edays,A20
"""


def read(tmp_path, text, name="plan.xml", encoding="utf-8", **options):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return read_schedule(tmp_path / name, **options)


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "windows-1252"])
def test_ms_project(tmp_path, encoding):
    log = Recorder()
    rows = read(tmp_path, MS_PROJECT.replace("UTF-8", encoding), encoding=encoding, progress=log)
    assert list(rows["activity"]) == ["Shell", "Wände", "Roof"]
    assert list(rows["parent_id"]) == [None, "7", None]
    assert days_of(rows) == [(1, 6), (1, 6), (10, 11)]  # 60 hours at 10 a day, Saturday too
    assert rows["predecessors"][2] == "8SS+2; 7FS+3ed"
    assert (rows["working_days"][2], rows["holidays"][2]) == ("Mon-Sat", "2027-12-25; 2028-12-25")
    assert "inactive tasks are left out: Dropped" in log.warnings[0]


def test_p6_xml_without_its_baseline(tmp_path):
    rows = read(tmp_path, P6_XML, project="school")
    assert list(rows["activity_id"]) == ["A10", "A20"]
    assert days_of(rows) == [(2, 5), (8, 8)]
    assert (rows["predecessors"][1], rows["milestone"][1]) == ("A10FF+1", "finish")


def test_xer_without_its_baseline(tmp_path):
    rows = read(tmp_path, XER, "plan.xer")
    assert list(rows["activity"]) == ['12" pipe', "Roof"]
    assert days_of(rows) == [(1, 4), (9, 10)]
    assert rows["predecessors"][1] == "A10SS+2"
    assert (rows["working_days"][0], rows["holidays"][0]) == ("Mon-Thu, Sun", "2027-03-08")


def test_a_plain_table_is_dated_from_durations_and_links(tmp_path):
    assert days_of(read(tmp_path, PLAIN, "plan.csv")) == [(1, 3), (5, 11), (12, 15)]


def test_a_table_without_ids_and_with_durations_in_hours(tmp_path):
    text = "Task,Start,Duration (h),Predecessors\nDig,2027-03-01,16,\nPour,,8,dig\n"
    rows = read(tmp_path, text, "plan.csv")
    assert days_of(rows) == [(1, 2), (3, 3)]
    assert rows["predecessors"][1] == "1FS"


def test_primaveras_spreadsheet_has_two_header_rows(tmp_path):
    text = "task_code,task_name,start_date,end_date\nActivity ID,Activity Name,(*)Start,(*)Finish\n"
    rows = read(tmp_path, text + "A10,Dig,01-Mar-27 A,05-Mar-27*\n", "plan.csv")
    assert days_of(rows) == [(1, 5)]


def test_timeliner_csv(tmp_path):
    rows = read(
        tmp_path,
        "Active,Task Name,Task Nesting,Actual Start,Actual End,Planned Start,Planned End,"
        "Task Type,Synchronization ID,Display ID\n"
        "1,Shell,0,,,,,,1,\n"
        "1,Walls,1,3/2/2027 9:00 AM,,3/1/2027 9:00:00 AM,3/15/2027 5:00:00 PM,Construct,2,\n"
        "1,Shed,0,3/3/2027,3/4/2027,,,Demolish,3,\n",
        "timeliner.csv",
    )
    assert list(rows["activity_id"]) == ["2", "3"]
    assert days_of(rows) == [(1, 15), (3, 4)]
    assert list(rows["wbs"]) == ["Shell", None]


def test_faults_of_a_table_are_reported_together(tmp_path):
    with pytest.raises(InputError) as error:
        read(tmp_path, PLAIN + "A10,Again,2027-03-01,soon,A99\n", "plan.csv")
    for column in ("activity_id", "duration", "predecessors"):
        assert f"plan.csv, row 5, column '{column}'" in str(error.value)


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        (MS_PROJECT[:-30], "plan.xml", "cut short"),
        (XER[:-4], "plan.xer", "cut short"),
        ("<svg/>", "plan.xml", "neither Microsoft Project XML nor"),
        ("<Project/>", "plan.xml", "holds no activities"),
        ("<a>" * 200, "plan.xml", "100 levels"),
        ("binary", "plan.mpp", "save it as XML"),
        ("supplier,price\nAcme,3\n", "quotes.csv", "start"),
        (MS_PROJECT.replace("2027-03-11", "2027-03-09"), "plan.xml", "9 finishes .* before it"),
        (MS_PROJECT.replace("2027-03-11", "2027-13-45"), "plan.xml", "is not a date"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_the_file(tmp_path, text, name, message):
    with pytest.raises(InputError, match=f"(?s){name}.*{message}"):
        read(tmp_path, text, name)


@pytest.mark.parametrize("entity", ['"expanded"', 'SYSTEM "note.txt"'])
def test_xml_entities_are_not_expanded(tmp_path, entity):
    (tmp_path / "note.txt").write_text("expanded")
    declared = f"<!DOCTYPE Project [<!ENTITY name {entity}>]><Project "
    with pytest.raises(InputError, match="declares XML entities"):
        read(tmp_path, MS_PROJECT.replace("<Project ", declared).replace("Roof", "&name;"))


@pytest.mark.parametrize("limit", ["SCHEDULE_FILE_BYTES", "SCHEDULE_XML_ELEMENTS"])
def test_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(InputError, match="the limit"):
        read(tmp_path, MS_PROJECT)


def test_an_unknown_project_is_refused_with_the_known_ones(tmp_path):
    with pytest.raises(InputError, match=r"Set PROJECT to one of: P1 \(2\)"):
        read(tmp_path, XER, "plan.xer", project="P7")


@pytest.mark.parametrize("text", [MS_PROJECT, P6_XML, XER, PLAIN], ids=["msp", "p6", "xer", "csv"])
@given(data=st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path_factory, text, data):
    places = [index for index, character in enumerate(text) if character.isdigit()]
    junk = st.sampled_from(["", "0", "9", "-", "99999999", "x", "\t", "\n", ",", "1e400", "nan"])
    for place in sorted(data.draw(st.sets(st.sampled_from(places), max_size=4)), reverse=True):
        text = text[:place] + data.draw(junk) + text[place + 1 :]
    with contextlib.suppress(InputError):
        rows = read(tmp_path_factory.getbasetemp(), text, "plan.txt")
        assert rows["activity_id"].is_unique
        assert not (rows["finish"] < rows["start"]).any()
