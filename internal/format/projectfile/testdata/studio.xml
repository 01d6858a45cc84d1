<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!-- Written for these tests. 1 March 2027 is a Monday. -->
<Project xmlns="http://schemas.microsoft.com/project">
<Title>Café &amp; studio</Title><StartDate>2027-03-01T08:00:00</StartDate><CalendarUID>1</CalendarUID>
<Calendars>
<Calendar><UID>1</UID><Name>Standard</Name><BaseCalendarUID>-1</BaseCalendarUID>
<Exceptions><Exception><TimePeriod><FromDate>2027-03-03T00:00:00</FromDate><ToDate>2027-03-03T23:59:00</ToDate></TimePeriod><Type>1</Type><DayWorking>0</DayWorking></Exception></Exceptions></Calendar>
<Calendar><UID>2</UID><Name>Ann</Name><BaseCalendarUID>1</BaseCalendarUID><WeekDays><WeekDay><DayType>6</DayType><DayWorking>0</DayWorking></WeekDay></WeekDays></Calendar>
<Calendar><UID>3</UID><Name>Nights</Name><BaseCalendarUID>-1</BaseCalendarUID>
<WorkWeeks><WorkWeek><TimePeriod><FromDate>2027-03-08T00:00:00</FromDate><ToDate>2027-03-14T23:59:00</ToDate></TimePeriod><WeekDays>
<WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>22:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
</WeekDays></WorkWeek></WorkWeeks></Calendar>
</Calendars>
<Tasks>
<Task><UID>0</UID><OutlineLevel>0</OutlineLevel></Task>
<Task><UID>1</UID><Name>Design</Name><OutlineLevel>1</OutlineLevel></Task>
<Task><UID>2</UID><Name><![CDATA[Draw <plans> & more]]></Name><OutlineLevel>2</OutlineLevel><Duration>PT32H0M0S</Duration><Deadline>2027-03-05T17:00:00</Deadline></Task>
<Task><UID>3</UID><Name>Survey</Name><OutlineLevel>2</OutlineLevel><Duration>PT16H0M0S</Duration><ActualStart>2027-03-01T08:00:00</ActualStart><RemainingDuration>PT4H30M0S</RemainingDuration><Resume>2027-03-04T08:00:00</Resume></Task>
<Task><UID>4</UID><IsNull>1</IsNull></Task>
<Task><UID>5</UID><Name>Pour</Name><OutlineLevel>1</OutlineLevel><Duration>PT3H0M0S</Duration><CalendarUID>3</CalendarUID><PredecessorLink><PredecessorUID>1</PredecessorUID></PredecessorLink></Task>
<Task><UID>6</UID><Name>Cure</Name><OutlineLevel>1</OutlineLevel><Duration>PT96H0M0S</Duration><DurationFormat>8</DurationFormat><PredecessorLink><PredecessorUID>5</PredecessorUID><Type>1</Type><LinkLag>600</LinkLag><LagFormat>6</LagFormat></PredecessorLink></Task>
<Task><UID>7</UID><Name>Order</Name><OutlineLevel>1</OutlineLevel><Duration>PT8H0M0S</Duration><PredecessorLink><PredecessorUID>2</PredecessorUID><Type>3</Type><LinkLag>50</LinkLag><LagFormat>19</LagFormat></PredecessorLink></Task>
<Task><UID>8</UID><Name>Inspect</Name><OutlineLevel>1</OutlineLevel><Duration>PT2H0M0S</Duration><ConstraintType>3</ConstraintType><ConstraintDate>2027-03-09T09:00:00</ConstraintDate><PredecessorLink><PredecessorUID>6</PredecessorUID></PredecessorLink></Task>
<Task><UID>9</UID><Name>Sign</Name><OutlineLevel>1</OutlineLevel><Duration>PT8H0M0S</Duration><ConstraintType>6</ConstraintType><ConstraintDate>2027-03-12T17:00:00</ConstraintDate></Task>
<Task><UID>10</UID><Name>Maybe</Name><Active>0</Active><OutlineLevel>1</OutlineLevel><Duration>PT8H0M0S</Duration></Task>
<Task><UID>11</UID><Name>Party</Name><Manual>1</Manual><OutlineLevel>1</OutlineLevel><Start>2027-03-13T18:00:00</Start><Finish>2027-03-13T23:00:00</Finish><Duration>PT5H0M0S</Duration><Notes/></Task>
</Tasks>
<Resources>
<Resource><UID>1</UID><Name>Ann</Name><Type>1</Type><MaxUnits>1.00</MaxUnits><CalendarUID>2</CalendarUID></Resource>
<Resource><UID>2</UID><Name>Concrete</Name><Type>0</Type></Resource>
<Resource><UID>3</UID><Name>Clerks</Name><Type>1</Type><AvailabilityPeriods>
<AvailabilityPeriod><AvailableFrom>1984-01-01T00:00:00</AvailableFrom><AvailableTo>2027-03-07T23:59:00</AvailableTo><AvailableUnits>0.5</AvailableUnits></AvailabilityPeriod>
<AvailabilityPeriod><AvailableFrom>2027-03-08T00:00:00</AvailableFrom><AvailableTo>2049-12-31T23:59:00</AvailableTo><AvailableUnits>2</AvailableUnits></AvailabilityPeriod>
</AvailabilityPeriods></Resource>
</Resources>
<Assignments>
<Assignment><TaskUID>2</TaskUID><ResourceUID>1</ResourceUID><Units>1.5</Units><Work>PT48H0M0S</Work></Assignment>
<Assignment><TaskUID>5</TaskUID><ResourceUID>2</ResourceUID><Units>12</Units></Assignment>
<Assignment><TaskUID>7</TaskUID><ResourceUID>3</ResourceUID><Units>1</Units><Work>PT6H0M0S</Work></Assignment>
<Assignment><TaskUID>9</TaskUID><ResourceUID>-65535</ResourceUID><Units>1</Units></Assignment>
</Assignments>
</Project>
